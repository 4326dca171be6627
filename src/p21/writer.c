#include "p21/writer.h"

#include <math.h>

#include "base/clock.h"
#include "base/number.h"
#include "base/text.h"

enum {
    /* Long lists are broken into lines, for editors and for readers with a line buffer. */
    REFS_PER_LINE = 12,
    NUMBERS_PER_LINE = 6,
};

static void write_hex(Sink *sink, uint32_t value, int digits)
{
    while (digits--)
        sink_char(sink, "0123456789ABCDEF"[value >> 4 * digits & 15]);
}

void p21_write_string(Sink *sink, const char *text, size_t size)
{
    int open_digits = 0; /* the width of a character in the \X2\ or \X4\ run that is open */
    sink_char(sink, '\'');
    size_t plain = 0;
    while (plain < size && text[plain] >= ' ' && text[plain] <= '~' && text[plain] != '\'' &&
           text[plain] != '\\')
        plain++;
    if (plain)
        sink_bytes(sink, text, plain);
    text += plain;
    size -= plain;
    for (const char *end = text + size; text < end;) {
        uint32_t character = *text & 0x80 ? utf8_decode(&text, end) : (uint32_t)*text++;
        int digits = character > 0xFFFF ? 8 : character < ' ' || character > '~' ? 4 : 0;
        if (digits != open_digits) {
            sink_text(sink, open_digits ? "\\X0\\" : "");
            sink_text(sink, digits == 8 ? "\\X4\\" : digits ? "\\X2\\" : "");
            open_digits = digits;
        }
        if (digits) {
            write_hex(sink, character, digits);
            continue;
        }
        if (character == '\'' || character == '\\')
            sink_char(sink, (char)character);
        sink_char(sink, (char)character);
    }
    if (open_digits)
        sink_text(sink, "\\X0\\");
    sink_char(sink, '\'');
}

static inline void write_ref(Sink *sink, P21Id id)
{
    char *out = sink_room(sink, 1 + NUMBER_TEXT_SIZE);
    *out = id ? '#' : '$';
    sink->used += id ? 1 + number_print_unsigned(id, out + 1) : 1;
}

static inline void write_real(Sink *sink, double value)
{
    if (!isfinite(value))
        job_fail(sink->job, 0, "a result is not a finite number; check the geometry with stepcheck");
    char *out = sink_room(sink, NUMBER_TEXT_SIZE);
    sink->used += number_print_real(value == 0 ? 0 : value, out);
}

static inline void write_integer(Sink *sink, int value)
{
    char *out = sink_room(sink, NUMBER_TEXT_SIZE);
    sink->used += number_print_integer(value, out);
}

static void write_list(Sink *sink, char conversion, const void *items, Index count)
{
    Index per_line = conversion == 'F' ? NUMBERS_PER_LINE : REFS_PER_LINE, on_line = 0;
    sink_char(sink, '(');
    for (Index i = 0; i < count; i++) {
        if (i)
            sink_char(sink, ',');
        if (on_line++ == per_line) {
            sink_char(sink, '\n');
            on_line = 1;
        }
        if (conversion == 'R')
            write_ref(sink, ((const P21Id *)items)[i]);
        else if (conversion == 'F')
            write_real(sink, ((const double *)items)[i]);
        else
            write_integer(sink, ((const int *)items)[i]);
    }
    sink_char(sink, ')');
}

static void write_text(Sink *sink, char conversion, const char *text)
{
    if (conversion == 't') {
        sink_text(sink, text);
    } else if (conversion == 'e') {
        sink_char(sink, '.');
        sink_text(sink, text);
        sink_char(sink, '.');
    } else if (!text && conversion == 'S') {
        sink_char(sink, '$');
    } else {
        p21_write_string(sink, text ? text : "", text ? strlen(text) : 0);
    }
}

/* Copies up to the next conversion, and returns where that begins. */
static inline const char *write_literal(Sink *sink, const char *format)
{
    if (!*format || *format == '%')
        return format;
    if (!format[1] || format[1] == '%') {
        sink_char(sink, *format);
        return format + 1;
    }
    const char *end = strchrnul(format, '%');
    sink_bytes(sink, format, (size_t)(end - format));
    return end;
}

static void write_format(Sink *sink, const char *format, va_list arguments)
{
    for (; *(format = write_literal(sink, format)); format += 2) {
        switch (format[1]) {
        case 'r':
            write_ref(sink, va_arg(arguments, P21Id));
            break;
        case 'f':
            write_real(sink, va_arg(arguments, double));
            break;
        case 'd':
            write_integer(sink, va_arg(arguments, int));
            break;
        case 'b':
            sink_bytes(sink, va_arg(arguments, int) ? ".T." : ".F.", 3);
            break;
        case 's':
        case 'S':
        case 'e':
        case 't':
            write_text(sink, format[1], va_arg(arguments, const char *));
            break;
        case 'R':
        case 'F':
        case 'D': {
            const void *items = va_arg(arguments, const void *);
            write_list(sink, format[1], items, va_arg(arguments, Index));
            break;
        }
        case '%':
            sink_char(sink, '%');
            break;
        default:
            job_fail(sink->job, 0, "internal error: unknown Part 21 conversion at \"%s\"", format);
        }
    }
}

static inline void begin_instance(P21Writer *writer, P21Id id)
{
    write_ref(writer->sink, id);
    sink_char(writer->sink, '=');
    writer->needs_comma = false;
}

static inline void end_instance(P21Writer *writer)
{
    memcpy(sink_room(writer->sink, 2), ";\n", 2);
    writer->sink->used += 2;
}

P21Id p21_reserve(P21Writer *writer, Index count)
{
    if (count >= UINT32_MAX - writer->last_id)
        job_fail(writer->sink->job, 0, "the output needs too many instances; convert fewer parts at a time");
    writer->last_id += count;
    return writer->last_id - count + 1;
}

P21Id p21_emit(P21Writer *writer, const char *format, ...)
{
    P21Id id = p21_reserve(writer, 1);
    begin_instance(writer, id);
    va_list arguments;
    va_start(arguments, format);
    write_format(writer->sink, format, arguments);
    va_end(arguments);
    end_instance(writer);
    return id;
}

void p21_emit_as(P21Writer *writer, P21Id reserved, const char *format, ...)
{
    begin_instance(writer, reserved);
    va_list arguments;
    va_start(arguments, format);
    write_format(writer->sink, format, arguments);
    va_end(arguments);
    end_instance(writer);
}

P21Id p21_open(P21Writer *writer, const char *format, ...)
{
    P21Id id = p21_reserve(writer, 1);
    begin_instance(writer, id);
    va_list arguments;
    va_start(arguments, format);
    write_format(writer->sink, format, arguments);
    va_end(arguments);
    return id;
}

void p21_open_as(P21Writer *writer, P21Id reserved, const char *format, ...)
{
    begin_instance(writer, reserved);
    va_list arguments;
    va_start(arguments, format);
    write_format(writer->sink, format, arguments);
    va_end(arguments);
}

void p21_more(P21Writer *writer, const char *format, ...)
{
    writer->needs_comma = false;
    va_list arguments;
    va_start(arguments, format);
    write_format(writer->sink, format, arguments);
    va_end(arguments);
}

void p21_item(P21Writer *writer, const char *format, ...)
{
    if (writer->needs_comma)
        sink_char(writer->sink, ',');
    writer->needs_comma = true;
    va_list arguments;
    va_start(arguments, format);
    write_format(writer->sink, format, arguments);
    va_end(arguments);
}

void p21_close(P21Writer *writer, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    write_format(writer->sink, format, arguments);
    va_end(arguments);
    end_instance(writer);
}

P21Writer *p21_begin_file(Sink *sink, const P21Header *header)
{
    P21Writer *writer = NEW(sink->job->arena, P21Writer, 1);
    writer->sink = sink;
    struct tm now = clock_stamp(sink->job);
    char stamp[64];
    strftime(stamp, sizeof stamp, "%Y-%m-%dT%H:%M:%SZ", &now);
    p21_more(writer,
             "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((%s),'2;1');\n"
             "FILE_NAME(%s,%s,(''),(''),%s,'Stepsmith','');\nFILE_SCHEMA((%s));\nENDSEC;\nDATA;\n",
             header->description, header->name, stamp, "Stepsmith " PACKAGE_VERSION, header->schema);
    return writer;
}

void p21_end_file(P21Writer *writer)
{
    sink_text(writer->sink, "ENDSEC;\nEND-ISO-10303-21;\n");
}
