#include "formats/html/page_data.h"

void bulk_byte(Bulk *bulk, unsigned char byte)
{
    PUSH(bulk->arena, bulk->bytes, byte);
}

void bulk_index(Bulk *bulk, Index index)
{
    for (int shift = 0; shift < 32; shift += 8)
        bulk_byte(bulk, (unsigned char)(index >> shift));
}

void bulk_point(Bulk *bulk, Vec3 point)
{
    const float coordinates[] = {(float)point.x, (float)point.y, (float)point.z};
    for (size_t i = 0; i < COUNT_OF(coordinates); i++) {
        if (!isfinite(coordinates[i]))
            job_fail(arena_job(bulk->arena), 0,
                     "a point is not a finite number; check the geometry with stepcheck");
        uint32_t bits;
        memcpy(&bits, &coordinates[i], sizeof bits);
        bulk_index(bulk, bits);
    }
}

void bulk_write(Bulk *bulk, Report *report, const char *key)
{
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Arena *scratch = arena_open(arena_job(bulk->arena));
    size_t size = bulk->bytes.count;
    char *text = NEW(scratch, char, (size + 2) / 3 * 4 + 1), *next = text;
    for (size_t at = 0; at < size; at += 3) {
        uint32_t group = 0;
        for (size_t k = 0; k < 3; k++)
            group = group << 8 | (at + k < size ? bulk->bytes.items[at + k] : 0U);
        for (size_t k = 0; k < 4; k++)
            *next++ = (char)(at + k <= size ? DIGITS[group >> (18 - 6 * k) & 63] : '=');
    }
    report_text(report, key, text);
    arena_close(scratch);
    bulk->bytes.count = 0;
}

void write_colour(Report *report, const char *key, Rgb colour)
{
    report_integers(report, key, (const uint64_t[]){colour.red, colour.green, colour.blue}, 3);
}

void write_polygon(Report *report, const char *key, const Vec2Array *points)
{
    report_open_list(report, key);
    for (Index i = 0; i < points->count; i++)
        report_numbers(report, "point", (const double[]){points->items[i].x, points->items[i].y}, 2);
    report_close(report);
}

void write_fact(Report *report, const char *name, const char *text)
{
    report_open(report, "fact");
    report_text(report, "name", name);
    report_text(report, "text", text);
    report_close(report);
}
