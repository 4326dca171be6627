/* Decimal text to the nearest double. Nearly all numbers in CAD files have at most 19 significant digits and
 * a small exponent, so one exact 128-bit product or quotient decides them. strtod takes the rest. */
#include "base/number.h"

#include <float.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "base/powers.h"

const uint64_t powers_of_five[MOST_FIVES + 1] = {1U,
                                                 5U,
                                                 25U,
                                                 125U,
                                                 625U,
                                                 3125U,
                                                 15625U,
                                                 78125U,
                                                 390625U,
                                                 1953125U,
                                                 9765625U,
                                                 48828125U,
                                                 244140625U,
                                                 1220703125U,
                                                 6103515625U,
                                                 30517578125U,
                                                 152587890625U,
                                                 762939453125U,
                                                 3814697265625U,
                                                 19073486328125U,
                                                 95367431640625U,
                                                 476837158203125U,
                                                 2384185791015625U,
                                                 11920928955078125U,
                                                 59604644775390625U,
                                                 298023223876953125U,
                                                 1490116119384765625U,
                                                 7450580596923828125U};

const double exact_powers_of_ten[MOST_EXACT_TENS + 1] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                         1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                                         1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

enum {
    MOST_DIGITS = 19,        /* always fit 64 bits */
    DECIDING_DIGITS = 770,   /* no tie between two doubles is longer */
    HUGE_EXPONENT = 1 << 30, /* beyond what any run of digits can make up for */
    MANTISSA_BITS = 53,
    EXPONENT_BIAS = 1023,
};

/* The value is the digits from `first` to `end`, without the point, times ten to the `exponent`. */
typedef struct {
    const char *first, *end;
    int64_t digit_count, exponent;
    uint64_t digits; /* wraps past MOST_DIGITS */
} Decimal;

static inline bool is_digit(char c)
{
    return (unsigned char)(c - '0') < 10;
}

static inline const char *add_digits(const char *text, uint64_t *digits)
{
    uint64_t sum = *digits;
    for (; is_digit(text[0]) && is_digit(text[1]); text += 2)
        sum = sum * 100 + (uint64_t)((text[0] - '0') * 10 + (text[1] - '0'));
    if (is_digit(*text))
        sum = sum * 10 + (uint64_t)(*text++ - '0');
    *digits = sum;
    return text;
}

static inline const char *add_exponent(const char *text, int64_t *exponent)
{
    if ((*text | 0x21) != 'e') /* D, E, d or e */
        return text;
    const char *at = text + 1 + (text[1] == '-' || text[1] == '+');
    if (!is_digit(*at))
        return text;
    int64_t size = 0;
    for (; is_digit(*at); at++)
        if (size < HUGE_EXPONENT)
            size = size * 10 + (*at - '0');
    *exponent += text[1] == '-' ? -size : size;
    return at;
}

/* Rounds bits * 2^exponent to even. `bits` has its top bit set, and its lowest too if any were dropped. */
static inline double round_bits(uint64_t bits, int exponent)
{
    enum { SPARE = 64 - MANTISSA_BITS };
    uint64_t mantissa = bits >> SPARE, rest = bits & ((1U << SPARE) - 1);
    mantissa += rest + (mantissa & 1) > 1U << (SPARE - 1);
    /* The leading bit of the mantissa adds one to the exponent field. */
    uint64_t pattern = ((uint64_t)(exponent + 62 + EXPONENT_BIAS) << (MANTISSA_BITS - 1)) + mantissa;
    double value;
    memcpy(&value, &pattern, sizeof value);
    return value;
}

/* digits * 10^exponent, for digits above zero and an exponent within MOST_FIVES. */
static inline double scale_exactly(uint64_t digits, int exponent)
{
    int lead = __builtin_clzll(digits);
    uint64_t five = powers_of_five[abs(exponent)];
    int five_lead = __builtin_clzll(five);
    digits <<= lead;
    five = five << five_lead | UINT64_C(1) << 63; /* already set, but it lets the compiler see the range */
    if (exponent >= 0) {
        Uint128 product = (Uint128)digits * five;
        int slack = !(product >> 127);
        product <<= slack;
        return round_bits((uint64_t)(product >> 64) | ((uint64_t)product != 0),
                          exponent + 64 - lead - five_lead - slack);
    }
    int shift = digits < five ? 64 : 63;
    Uint128 dividend = (Uint128)digits << shift;
    uint64_t quotient = (uint64_t)(dividend / five);
    return round_bits(quotient | (quotient * five != (uint64_t)dividend),
                      exponent - lead + five_lead - shift);
}

/* Where both factors are doubles, their one rounding is the right one. */
static inline double scale(uint64_t digits, int exponent)
{
    if (FLT_EVAL_METHOD != 0 || digits >> MANTISSA_BITS || abs(exponent) > MOST_EXACT_TENS)
        return scale_exactly(digits, exponent);
    double whole = (double)(int64_t)digits;
    return exponent < 0 ? whole / exact_powers_of_ten[-exponent] : whole * exact_powers_of_ten[exponent];
}

/* Hands strtod a copy without the point, which is the one thing that depends on the locale. */
static double convert_slowly(const Decimal *decimal)
{
    char copy[DECIDING_DIGITS + 2 + NUMBER_TEXT_SIZE];
    size_t length = 0;
    for (const char *at = decimal->first; at < decimal->end; at++) {
        if (*at != '.' && length <= DECIDING_DIGITS)
            copy[length++] = *at;
        else if (*at > '0')
            copy[DECIDING_DIGITS] = '1';
    }
    int64_t exponent = decimal->exponent + decimal->digit_count - (int64_t)length;
    copy[length++] = 'e';
    copy[length + number_print_integer(exponent, copy + length)] = '\0';
    return strtod(copy, NULL);
}

static double convert_long(Decimal decimal)
{
    for (; decimal.first < decimal.end && *decimal.first <= '0'; decimal.first++)
        decimal.digit_count -= *decimal.first == '0';
    if (!decimal.digit_count)
        return 0;
    uint64_t digits = 0;
    int64_t kept = 0;
    for (const char *at = decimal.first; at < decimal.end && kept < MOST_DIGITS; at++) {
        if (*at != '.') {
            digits = digits * 10 + (uint64_t)(*at - '0');
            kept++;
        }
    }
    int64_t exponent = decimal.exponent + decimal.digit_count - kept;
    if (llabs(exponent) <= MOST_FIVES) {
        double low = scale_exactly(digits, (int)exponent);
        if (kept == decimal.digit_count || low == scale_exactly(digits + 1, (int)exponent))
            return low;
    }
    return convert_slowly(&decimal);
}

const char *number_parse_real(const char *text, double *value)
{
    Decimal decimal = {.first = text + (*text == '-' || *text == '+')};
    decimal.end = add_digits(decimal.first, &decimal.digits);
    decimal.digit_count = decimal.end - decimal.first;
    if (*decimal.end == '.') {
        const char *fraction = decimal.end + 1;
        decimal.end = add_digits(fraction, &decimal.digits);
        decimal.exponent = fraction - decimal.end;
        decimal.digit_count -= decimal.exponent;
    }
    if (!decimal.digit_count)
        return NULL;
    const char *end = add_exponent(decimal.end, &decimal.exponent);
    double size = 0;
    if (decimal.digit_count > MOST_DIGITS || llabs(decimal.exponent) > MOST_FIVES)
        size = convert_long(decimal);
    else if (decimal.digits)
        size = scale(decimal.digits, (int)decimal.exponent);
    *value = *text == '-' ? -size : size;
    return end;
}

const char *number_parse_unsigned(const char *text, uint64_t *value)
{
    *value = 0;
    const char *end = add_digits(text, value);
    if (end - text > MOST_DIGITS) {
        *value = 0;
        for (const char *at = text; at < end; at++)
            if (__builtin_mul_overflow(*value, 10, value) || __builtin_add_overflow(*value, *at - '0', value))
                return NULL;
    }
    return end > text ? end : NULL;
}

const char *number_parse_integer(const char *text, int64_t *value)
{
    uint64_t size;
    bool is_negative = *text == '-';
    const char *end = number_parse_unsigned(text + (is_negative || *text == '+'), &size);
    if (!end || size > (uint64_t)INT64_MAX + is_negative)
        return NULL;
    *value = (int64_t)(is_negative ? 0 - size : size);
    return end;
}
