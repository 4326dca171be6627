/* Steps over tokens in text that the reader has checked and tidied. */
#ifndef P21_TOKEN_H
#define P21_TOKEN_H

#include <stdbool.h>
#include <stdint.h>

enum {
    P21_DIGIT = 1,
    P21_UPPER = 2, /* with the underscore */
    P21_LOWER = 4,
    P21_SPACE = 8,
    P21_ENDS_VALUE = 16, /* a comma or a closing parenthesis */
    P21_OPENS = 32,      /* a list, a string or a resource */
    P21_BEGINS_REF = 64,
    P21_SEMICOLON = 128,
};

extern const unsigned char p21_classes[256];

static inline bool p21_char_is(char c, unsigned classes)
{
    return p21_classes[(unsigned char)c] & classes;
}

static inline const char *p21_skip(const char *at, unsigned classes)
{
    while (p21_char_is(*at, classes))
        at++;
    return at;
}

static inline const char *p21_skip_until(const char *at, unsigned classes)
{
    while (!p21_char_is(*at, classes))
        at++;
    return at;
}

static inline const char *p21_skip_space(const char *at)
{
    return p21_skip(at, P21_SPACE);
}

/* A keyword's first character may also be the ! of a user-defined one. */
static inline const char *p21_skip_keyword(const char *at)
{
    return p21_skip(at + 1, P21_UPPER | P21_DIGIT);
}

/* These go from the first character of the thing to just past its last. */
const char *p21_skip_string(const char *quote);
const char *p21_skip_list(const char *open);
const char *p21_skip_value(const char *at);

/* A bit for each # among so many bytes. */
enum { P21_HASH_BLOCK = 64 };
uint64_t p21_find_hashes(const char *block);

/* From the end of a value to the start of the next, or to the parenthesis that closes the list. */
static inline const char *p21_skip_separator(const char *at)
{
    at = p21_skip_space(at);
    return *at == ',' ? p21_skip_space(at + 1) : at;
}

#endif
