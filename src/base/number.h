/* Numbers as text: exact, fast, and the same in every locale. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Room that the number_print functions need. They give the length, and do not terminate the text. */
enum { NUMBER_TEXT_SIZE = 40 };

/* Reads [+-]digits[.digits][exponent] to the nearest double. The digits on one side of the point may be
 * missing, and the exponent may begin with E, e, D or d. Returns the end of the number, or NULL if `text`
 * does not begin with one. A value too large for a double becomes an infinity. `text` must be terminated. */
const char *number_parse_real(const char *text, double *value);
/* Reads [+-]digits. Returns NULL if there are none, or if they do not fit. */
const char *number_parse_integer(const char *text, int64_t *value);
/* The same without a sign. */
const char *number_parse_unsigned(const char *text, uint64_t *value);

/* As number_parse_unsigned, for text that may be read eight bytes ahead. Takes up to seven digits at once. */
static inline const char *number_parse_padded(const char *text, uint64_t *value)
{
    const uint64_t each = 0x0101010101010101U;
    uint64_t word;
    memcpy(&word, text, sizeof word);
    word ^= '0' * each;
    uint64_t others = ((word + (0x80 - 10) * each) | word) & 0x80 * each;
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__ || !others || others & 0x80)
        return number_parse_unsigned(text, value);
    int length = __builtin_ctzll(others) / 8;
    word <<= 64 - 8 * length;
    word = (word * (1 + (10 << 8)) >> 8) & 0x00FF00FF00FF00FFU;
    word = (word * (1 + (100 << 16)) >> 16) & 0x0000FFFF0000FFFFU;
    *value = word * (1 + (UINT64_C(10000) << 32)) >> 32;
    return text + length;
}

/* The digit's value in either letter case, or -1. */
static inline int number_hex_digit(char c)
{
    int letter = (c | 0x20) - 'a';
    return c >= '0' && c <= '9' ? c - '0' : letter >= 0 && letter < 6 ? letter + 10 : -1;
}

/* The fewest digits that read back as the finite `value`, in Part 21 form: 1. 0.25 1.5E-07 */
size_t number_print_real(double value, char *out);
/* The same digits as JSON and XML write them: 1 0.25 1.5e-07 */
size_t number_print_plain(double value, char *out);
size_t number_print_unsigned(uint64_t value, char *out);
size_t number_print_integer(int64_t value, char *out);

#endif
