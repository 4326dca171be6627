#include "base/text.h"

#include <errno.h>
#include <iconv.h>
#include <string.h>

#include "base/encoding_guess.h"
#include "base/options.h"

/* Some exporters cut a UTF-8 name at a fixed length, in the middle of a character. */
static bool is_utf8(const char *text, size_t size)
{
    size_t valid = utf8_valid_size(text, size);
    if (valid == size)
        return true;
    unsigned char lead = (unsigned char)text[valid];
    bool is_cut = lead >= 0xC2 && size - valid < (lead >= 0xF0 ? 4U : lead >= 0xE0 ? 3U : 2U);
    for (size_t i = valid + 1; is_cut && i < size; i++)
        is_cut = (text[i] & 0xC0) == 0x80;
    /* Two bytes of a legacy encoding often pass for a short character, and seldom for a long one. */
    for (size_t i = 0; is_cut && i < valid; i++)
        if ((unsigned char)text[i] >= 0xE0)
            return true;
    return false;
}

const char *text_choose_encoding(Job *job, const char *sample, size_t size)
{
    const char *given = option_text(job, "encoding", NULL);
    if (given)
        return given;
    EncodingEvidence evidence = {0};
    for (size_t at = 0; at < size;) {
        const char *line_end = memchr(sample + at, '\n', size - at);
        size_t length = line_end ? (size_t)(line_end - sample) - at : size - at;
        if (!is_utf8(sample + at, length))
            encoding_weigh(&evidence, sample + at, length);
        at += length + 1;
    }
    const char *rival, *chosen = encoding_verdict(&evidence, &rival);
    if (rival)
        job_warn(job, 0,
                 "the file's raw text is taken as %s, but may be %s; if names look wrong, give --encoding",
                 chosen, rival);
    return chosen;
}

static iconv_t open_converter(Job *job, const char *encoding, bool is_given)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter != -1)
        return converter;
    if (errno == ENOMEM)
        job_fail_memory(job);
    if (!is_given)
        job_fail(job, 0, "cannot load the converter from %s; install it, or give --encoding", encoding);
    job_fail_usage(job, "--encoding '%s' is not known here; 'iconv -l' lists the names", encoding);
}

void text_check_encoding(Job *job, const char *encoding)
{
    iconv_close(open_converter(job, encoding, true));
}

static void repair_utf8(const char *text, size_t size, char *out)
{
    for (const char *end = text + size; text < end;)
        out += utf8_encode(utf8_decode(&text, end), out);
}

static void convert(Job *job, const char *text, size_t size, const char *encoding, char *to, size_t room)
{
    iconv_t converter = open_converter(job, encoding, false);
    char *from = (char *)text;
    while (iconv(converter, &from, &size, &to, &room) == (size_t)-1 && size && room >= UTF8_MOST_BYTES) {
        size_t length = utf8_encode(REPLACEMENT_CHARACTER, to);
        to += length;
        room -= length;
        from++;
        size--;
    }
    /* Encodings with combining marks hold the last letter back. */
    iconv(converter, NULL, NULL, &to, &room);
    iconv_close(converter);
}

static bool is_ascii(const char *text, size_t size)
{
    for (size_t i = 0; i < size; i++)
        if (text[i] & 0x80)
            return false;
    return true;
}

char *text_to_utf8(Arena *arena, const char *text, size_t size, const char *encoding)
{
    if (is_ascii(text, size))
        return arena_text(arena, text, size);
    Job *job = arena_job(arena);
    size_t room = size * UTF8_MOST_BYTES;
    char *out = NEW(arena, char, room + 1);
    if (!encoding || (!option_is_set(job, "encoding") && is_utf8(text, size)))
        repair_utf8(text, size, out);
    else
        convert(job, text, size, encoding, out, room);
    return out;
}
