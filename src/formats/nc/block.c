/* Words, numbers and comments. */
#include <ctype.h>
#include <stdio.h>

#include "base/text.h"
#include "formats/nc/post.h"

/* GRBL's line buffer holds 80 bytes, and old screens fewer. */
enum { COMMENT_WIDTH = 70, MOST_COMMENT_BYTES = 400 };
/* From 9000 on, a MAHO takes the number for that of a program. */
enum { MOST_BLOCK_NUMBER = 8999 };

static void begin_word(Post *post)
{
    if (!post->is_block_open && post->dialect->has_block_numbers) {
        post->block_number = post->block_number % MOST_BLOCK_NUMBER + 1;
        sink_char(post->sink, 'N');
        sink_unsigned(post->sink, post->block_number);
        post->is_block_open = true;
    }
    if (post->is_block_open)
        sink_char(post->sink, ' ');
    post->is_block_open = true;
}

void post_word(Post *post, const char *word)
{
    begin_word(post);
    sink_text(post->sink, word);
}

void post_integer(Post *post, char letter, unsigned value)
{
    begin_word(post);
    sink_char(post->sink, letter);
    sink_unsigned(post->sink, value);
}

static double round_to(double value, int decimals)
{
    static const double SCALES[] = {1, 10, 100, 1e3, 1e4, 1e5, 1e6};
    return round(value * SCALES[decimals]) / SCALES[decimals];
}

void post_number(Post *post, char letter, double value, int decimals)
{
    value = round_to(value, decimals);
    begin_word(post);
    sink_char(post->sink, letter);
    sink_decimal(post->sink, value, decimals);
    if (post->dialect->needs_decimal_point && value == floor(value))
        sink_char(post->sink, '.');
}

static double unit_of(const Post *post)
{
    return post->is_inch ? INCH : 1;
}

static int decimals_of(const Post *post)
{
    return post->is_inch ? 4 : 3;
}

void post_length(Post *post, char letter, double millimetres)
{
    post_number(post, letter, millimetres / unit_of(post), decimals_of(post));
}

void post_rate(Post *post, char letter, double millimetres, int decimals)
{
    post_number(post, letter, millimetres / unit_of(post), decimals + post->is_inch);
}

const char *post_length_text(const Post *post, double millimetres)
{
    return arena_format(post->job->arena, "%.10g",
                        round_to(millimetres / unit_of(post), decimals_of(post)) + 0.0);
}

static double x_scale(const Post *post)
{
    return post->is_lathe && post->dialect->has_lathe_modes ? 2 : 1;
}

Vec3 post_rounded(const Post *post, Vec3 point)
{
    double unit = unit_of(post), x_unit = unit / x_scale(post);
    int decimals = decimals_of(post);
    return (Vec3){round_to(point.x / x_unit, decimals) * x_unit, round_to(point.y / unit, decimals) * unit,
                  round_to(point.z / unit, decimals) * unit};
}

/* With Y as the tool's axis, the plan's y runs along -Z, which keeps the axes right-handed. */
static void post_axis_word(Post *post, const char *letters, int axis, double value)
{
    bool is_turned = post->dialect->has_y_as_tool_axis && axis > 0;
    post_length(post, letters[is_turned ? 3 - axis : axis], is_turned && axis == 1 ? -value : value);
}

void post_coordinate(Post *post, int axis, double value)
{
    post_axis_word(post, "XYZ", axis, axis == 0 ? value * x_scale(post) : value);
}

void post_centre(Post *post, int axis, double value)
{
    post_axis_word(post, "IJK", axis, value);
}

void post_end_block(Post *post)
{
    if (post->is_block_open)
        sink_char(post->sink, '\n');
    post->is_block_open = false;
}

void post_block(Post *post, const char *words)
{
    post_word(post, words);
    post_end_block(post);
}

/* GRBL acts on '?', '!', '~' and bytes above 127 even inside a comment, and '%' ends a Fanuc tape. */
static char plain_character(uint32_t character)
{
    static const char LATIN_1[] = "AAAAAAACEEEEIIIIDNOOOOOXOUUUUY_SAAAAAAACEEEEIIIIDNOOOOO/OUUUUY_Y";
    if (character >= 0xC0 && character <= 0xFF)
        return LATIN_1[character - 0xC0];
    if (character == ':' || character == ';')
        return character == ':' ? '-' : ',';
    bool is_kept = character < 0x80 && (isalnum((int)character) || strchr(" +-*/=.,[]", (int)character));
    return (char)(is_kept ? toupper((int)character) : '_');
}

static size_t clean_comment(const Post *post, const char *text, char *out)
{
    size_t size = 0;
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t character = utf8_decode(&text, end);
        if (character < ' ' || character == 0x7F)
            character = ' ';
        else if (character == '(' || character == ')')
            character = character == '(' ? '[' : ']';
        if (post->dialect->keeps_case)
            size += utf8_encode(character, out + size);
        else
            out[size++] = plain_character(character);
    }
    out[size] = '\0';
    return size;
}

static size_t line_length(const char *text, size_t size)
{
    if (size <= COMMENT_WIDTH)
        return size;
    size_t length = COMMENT_WIDTH;
    while (length > COMMENT_WIDTH / 2 && text[length] != ' ')
        length--;
    if (text[length] != ' ')
        for (length = COMMENT_WIDTH; (text[length] & 0xC0) == 0x80;)
            length--;
    return length;
}

void post_comment(Post *post, const char *format, ...)
{
    char raw[MOST_COMMENT_BYTES], clean[MOST_COMMENT_BYTES * UTF8_MOST_BYTES];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(raw, sizeof raw, format, arguments);
    va_end(arguments);
    const char *text = clean, *end = clean + clean_comment(post, raw, clean);
    /* The dots keep users' text from the start of a comment. */
    for (const char *opening = "("; text < end; opening = "(.. ") {
        size_t length = line_length(text, (size_t)(end - text));
        post_word(post, opening);
        sink_bytes(post->sink, text, length);
        sink_char(post->sink, ')');
        post_end_block(post);
        text += length + strspn(text + length, " ");
    }
}
