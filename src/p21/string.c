/* Strings: raw bytes in the file's encoding, and the escapes of the standard. A backslash that begins no
 * escape stands for itself, since many systems write paths without doubling it. */
#include <iconv.h>
#include <stdio.h>
#include <string.h>

#include "base/number.h"
#include "base/text.h"
#include "p21/file.h"
#include "p21/token.h"

typedef struct {
    const char *at;
    char *out;
    int page;         /* the part of ISO 8859 that \S\ selects from */
    int lacking_page; /* one that this system cannot convert, or 0 */
} Decoder;

bool p21_is_plain_text(const char *text, size_t length)
{
    for (size_t i = 0; i < length; i++)
        if (text[i] < ' ' || text[i] > '~' || text[i] == '\\' || text[i] == '\'')
            return false;
    return true;
}

/* Past the text that `pattern` matches, or NULL. In it h is a hexadecimal digit, p a page and . anything. */
static const char *match_escape(const char *at, const char *end, const char *pattern)
{
    for (; *pattern; pattern++, at++) {
        while (*at == '\n' || *at == '\r')
            at++;
        bool is_hex = number_hex_digit(*at) >= 0 && *at <= 'F', is_page = *at >= 'A' && *at <= 'I';
        if (at >= end || !(*pattern == 'h'   ? is_hex
                           : *pattern == 'p' ? is_page
                                             : *pattern == '.' || *pattern == *at))
            return NULL;
    }
    return at;
}

static const char *skip_escape(const char *at, const char *end)
{
    static const char simple[][6] = {"\\\\", "\\S\\.", "\\Pp\\", "\\X\\hh", "\\N\\", "\\F\\"};
    const char *next;
    for (size_t i = 0; i < COUNT_OF(simple); i++)
        if ((next = match_escape(at, end, simple[i])))
            return next;
    const char *narrow = match_escape(at, end, "\\X2\\");
    if (!(at = narrow ? narrow : match_escape(at, end, "\\X4\\")))
        return NULL;
    while ((next = match_escape(at, end, narrow ? "hhhh" : "hhhhhhhh")))
        at = next;
    return match_escape(at, end, "\\X0\\");
}

bool p21_has_strict_escapes(const char *text, const char *end)
{
    while ((text = memchr(text, '\\', (size_t)(end - text))))
        if (!(text = skip_escape(text, end)))
            return false;
    return true;
}

static bool read_hex(const char *at, int digits, uint32_t *value)
{
    *value = 0;
    for (int i = 0; i < digits; i++) {
        if (number_hex_digit(at[i]) < 0)
            return false;
        *value = *value << 4 | (uint32_t)number_hex_digit(at[i]);
    }
    return true;
}

static void put(Decoder *decoder, uint32_t character)
{
    decoder->out += utf8_encode(character, decoder->out);
}

static void put_paged(Decoder *decoder, unsigned char byte)
{
    if (decoder->page == 1) {
        put(decoder, byte);
        return;
    }
    char name[sizeof "ISO-8859-" + 12];
    snprintf(name, sizeof name, "ISO-8859-%d", decoder->page);
    iconv_t converter = iconv_open("UTF-8", name);
    char *in = (char *)&byte;
    size_t in_left = 1, room = UTF8_MOST_BYTES;
    if ((intptr_t)converter != -1) {
        iconv(converter, &in, &in_left, &decoder->out, &room);
        iconv_close(converter);
    } else {
        decoder->lacking_page = decoder->page;
    }
    if (in_left)
        put(decoder, REPLACEMENT_CHARACTER);
}

/* \X2\ and \X4\. Many systems write UTF-16 in the first, and some leave out the closing \X0\. */
static bool decode_run(Decoder *decoder, int digits)
{
    const char *first = decoder->at + 4, *at = first;
    for (uint32_t character, low; read_hex(at, digits, &character); at += digits) {
        if ((character & ~0x3FFU) == 0xD800 && read_hex(at + digits, digits, &low) &&
            (low & ~0x3FFU) == 0xDC00) {
            character = 0x10000 + ((character & 0x3FF) << 10 | (low & 0x3FF));
            at += digits;
        }
        put(decoder, character);
    }
    bool is_closed = !strncmp(at, "\\X0\\", 4);
    if (at == first && !is_closed)
        return false;
    decoder->at = is_closed ? at + 4 : at;
    return true;
}

static bool decode_escape(Decoder *decoder)
{
    const char *at = decoder->at;
    uint32_t character;
    if (at[1] == '\\') {
        put(decoder, '\\');
        decoder->at += 2;
    } else if (at[1] == 'S' && at[2] == '\\' && at[3] >= ' ' && !(at[3] & 0x80)) {
        put_paged(decoder, (unsigned char)(0x80 | (at[3] == P21_PAGED_APOSTROPHE ? '\'' : at[3])));
        decoder->at += 4;
    } else if (at[1] == 'P' && at[2] >= 'A' && at[2] <= 'I' && at[3] == '\\') {
        decoder->page = at[2] - 'A' + 1;
        decoder->at += 4;
    } else if ((at[1] == 'N' || at[1] == 'F') && at[2] == '\\') {
        decoder->at += 3; /* a new line or page, for a printout only */
    } else if (at[1] == 'X' && at[2] == '\\' && read_hex(at + 3, 2, &character)) {
        put(decoder, character);
        decoder->at += 5;
    } else {
        return at[1] == 'X' && (at[2] == '2' || at[2] == '4') && at[3] == '\\' &&
               decode_run(decoder, at[2] == '2' ? 4 : 8);
    }
    return true;
}

char *p21_decode_string(Arena *arena, const P21File *file, const char *quote, size_t *size)
{
    *size = (size_t)(p21_skip_string(quote) - quote) - 2;
    char *text = arena_text(arena, quote + 1, *size);
    if (p21_is_plain_text(text, *size))
        return text;

    size_t length = 0;
    int all_bits = 0;
    for (const char *at = text; *at; at += 1 + (*at == '\'')) {
        all_bits |= *at;
        if (*at != '\n' && *at != '\r')
            text[length++] = *at;
    }
    text[length] = '\0';
    /* Raw text comes first, because the second byte of a GBK or Shift JIS character can be a backslash. */
    if (all_bits & 0x80)
        text = text_to_utf8(arena, text, length, file->encoding);

    /* No escape is shorter than its UTF-8, so this works in place. */
    Decoder decoder = {text, text, 1, 0};
    while (*decoder.at)
        if (*decoder.at != '\\' || !decode_escape(&decoder))
            *decoder.out++ = *decoder.at++;
    *decoder.out = '\0';
    if (decoder.lacking_page)
        job_warn(arena_job(arena), p21_line_at(file, quote),
                 "there is no converter from ISO 8859-%d here, so a string loses some letters",
                 decoder.lacking_page);
    *size = (size_t)(decoder.out - text);
    return text;
}
