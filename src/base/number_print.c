/* The shortest decimal that reads back as a given double.
 *
 * The double and the two ends of the interval that rounds to it are scaled, exactly, by a power of ten that
 * leaves some integers between the ends. Digits are then dropped while an integer remains between them. */
#include "base/number.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

#include "base/powers.h"

enum {
    FRACTION_BITS = 52,
    LEAST_BINARY_EXPONENT = -1074,
    MOST_LIMBS = 16,           /* 55 bits times 5^325 */
    LEAST_FIXED_EXPONENT = -4, /* as %g has it */
    MOST_FIXED_EXPONENT = 15,
    ROUND_TRIP_DIGITS = 17,
};

typedef struct {
    uint64_t digits;
    int exponent;
} Decimal;

typedef struct {
    uint64_t floor;
    bool is_exact;
} Scaled;

static const char digit_pairs[] = "00010203040506070809101112131415161718192021222324"
                                  "25262728293031323334353637383940414243444546474849"
                                  "50515253545556575859606162636465666768697071727374"
                                  "75767778798081828384858687888990919293949596979899";

static inline size_t count_digits(uint64_t value)
{
    size_t guess = (size_t)(64 - __builtin_clzll(value | 1)) * 1233 >> 12; /* 1233 / 4096 is log10(2) */
    return guess + ((value | 1) >= powers_of_five[guess] << guess);
}

size_t number_print_unsigned(uint64_t value, char *out)
{
    size_t length = count_digits(value);
    char *at = out + length;
    for (; value >= 10000; value /= 10000) {
        size_t group = value % 10000;
        at -= 4;
        memcpy(at, digit_pairs + 2 * (group / 100), 2);
        memcpy(at + 2, digit_pairs + 2 * (group % 100), 2);
    }
    if (value >= 100) {
        memcpy(at - 2, digit_pairs + 2 * (value % 100), 2);
        value /= 100;
    }
    if (value >= 10)
        memcpy(out, digit_pairs + 2 * value, 2);
    else
        *out = (char)('0' + value);
    return length;
}

size_t number_print_integer(int64_t value, char *out)
{
    if (value >= 0)
        return number_print_unsigned((uint64_t)value, out);
    *out = '-';
    return 1 + number_print_unsigned(0 - (uint64_t)value, out + 1);
}

static uint64_t scale_in_limbs(uint64_t value, int fives, int halvings)
{
    uint64_t limbs[MOST_LIMBS] = {value};
    for (int used = 1; fives > 0; fives -= MOST_FIVES, used++) {
        uint64_t factor = powers_of_five[fives < MOST_FIVES ? fives : MOST_FIVES];
        for (int i = 0; i < used; i++) {
            Uint128 product = (Uint128)limbs[i] * factor + limbs[used];
            limbs[i] = (uint64_t)product;
            limbs[used] = (uint64_t)(product >> 64);
        }
    }
    return (uint64_t)(((Uint128)limbs[halvings / 64 + 1] << 64 | limbs[halvings / 64]) >> halvings % 64);
}

/* value * 5^fives / 2^halvings */
static inline Scaled scale(uint64_t value, int fives, int halvings)
{
    bool is_exact = __builtin_ctzll(value) >= halvings;
    if (fives > MOST_FIVES)
        return (Scaled){scale_in_limbs(value, fives, halvings), is_exact};
    Uint128 product = (Uint128)value * powers_of_five[fives];
    return (Scaled){(uint64_t)(halvings < 0 ? product << -halvings : product >> halvings), is_exact};
}

typedef struct {
    uint64_t low, high; /* the integers that round to the double */
    uint64_t middle, divisor;
    int exponent;
} Interval;

static inline void drop_digits(Interval *interval, uint64_t power, int count)
{
    uint64_t low = (interval->low + power - 1) / power, high = interval->high / power;
    if (low <= high)
        *interval = (Interval){low, high, interval->middle / power, interval->divisor * power,
                               interval->exponent + count};
}

/* For numbers too large to have a fraction, which are rare. */
static Decimal shortest_by_trial(double size)
{
    for (int precision = 0;; precision++) {
        char text[NUMBER_TEXT_SIZE];
        snprintf(text, sizeof text, "%.*e", precision, size);
        Decimal decimal = {0};
        const char *at = text;
        for (; *at != 'e'; at++)
            if (*at >= '0' && *at <= '9')
                decimal.digits = decimal.digits * 10 + (uint64_t)(*at - '0');
        int64_t exponent = 0;
        number_parse_integer(at + 1, &exponent);
        decimal.exponent = (int)exponent - precision;
        snprintf(text, sizeof text, "%llue%d", (unsigned long long)decimal.digits, decimal.exponent);
        double read_back = 0;
        number_parse_real(text, &read_back);
        if (read_back == size || precision + 1 == ROUND_TRIP_DIGITS)
            return decimal;
    }
}

static Decimal shortest(double size)
{
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    uint64_t fraction = bits & ((UINT64_C(1) << FRACTION_BITS) - 1);
    int field = (int)(bits >> FRACTION_BITS);
    uint64_t mantissa = fraction | (uint64_t)(field != 0) << FRACTION_BITS;
    int exponent = LEAST_BINARY_EXPONENT + field - (field != 0);
    if (exponent > 0)
        return shortest_by_trial(size);

    int tens = 1 + ((-exponent * 315653 + (1 << 20) - 1) >> 20); /* 315653 / 2^20 is log10(2) */
    int halvings = 2 - exponent - tens;
    bool owns_ends = !(mantissa & 1), is_lopsided = !fraction && field > 1;
    Scaled low = scale(4 * mantissa - 2 + is_lopsided, tens, halvings);
    Scaled middle = scale(4 * mantissa, tens, halvings), high = scale(4 * mantissa + 2, tens, halvings);
    Interval interval = {low.floor + !(low.is_exact && owns_ends), high.floor - (high.is_exact && !owns_ends),
                         middle.floor, 1, -tens};
    drop_digits(&interval, 10000000000000000U, 16);
    drop_digits(&interval, 100000000, 8);
    drop_digits(&interval, 10000, 4);
    drop_digits(&interval, 100, 2);
    drop_digits(&interval, 10, 1);

    uint64_t digits = interval.middle, twice_rest = 2 * (middle.floor - digits * interval.divisor);
    digits += twice_rest + (!middle.is_exact || digits & 1) > interval.divisor;
    digits += digits < interval.low;
    digits -= digits > interval.high;
    return (Decimal){digits, interval.exponent};
}

static inline void drop_zeros(Decimal *decimal, uint64_t power, int count)
{
    if (decimal->digits % power == 0)
        *decimal = (Decimal){decimal->digits / power, decimal->exponent + count};
}

/* Most numbers were rounded before. No two decimals of DBL_DIG digits read back the same, so if one does, it
 * is the shortest but for its zeros. */
static inline bool is_short(double size, Decimal *decimal)
{
    int places = size < 10 ? DBL_DIG - 1 : DBL_DIG - 5;
    if (FLT_EVAL_METHOD != 0 || !(size < 1e5))
        return false;
    int64_t digits = (int64_t)(size * exact_powers_of_ten[places] + 0.5);
    if ((double)digits / exact_powers_of_ten[places] != size)
        return false;
    *decimal = (Decimal){(uint64_t)digits, -places};
    drop_zeros(decimal, 100000000, 8);
    drop_zeros(decimal, 10000, 4);
    drop_zeros(decimal, 100, 2);
    drop_zeros(decimal, 10, 1);
    return true;
}

static char *print_scientific(char *out, uint64_t digits, int exponent, bool is_plain)
{
    size_t length = number_print_unsigned(digits, out + 1);
    out[0] = out[1];
    out[1] = '.';
    out += length + (length > 1 || !is_plain);
    *out++ = is_plain ? 'e' : 'E';
    *out++ = exponent < 0 ? '-' : '+';
    if (exponent > -10 && exponent < 10)
        *out++ = '0';
    return out + number_print_unsigned((uint64_t)(exponent < 0 ? -exponent : exponent), out);
}

static char *print_size(char *out, double size, bool is_plain)
{
    if (size < 1e15 && size == (double)(int64_t)size) {
        out += number_print_unsigned((uint64_t)size, out);
        *out = '.';
        return out + !is_plain;
    }
    Decimal decimal;
    if (!is_short(size, &decimal))
        decimal = shortest(size);
    int count = (int)count_digits(decimal.digits), before_point = count + decimal.exponent;
    if (before_point <= LEAST_FIXED_EXPONENT || before_point > MOST_FIXED_EXPONENT)
        return print_scientific(out, decimal.digits, before_point - 1, is_plain);
    if (before_point <= 0) {
        memset(out, '0', 2 - LEAST_FIXED_EXPONENT);
        out[1] = '.';
        out += 2 - before_point;
        return out + number_print_unsigned(decimal.digits, out);
    }
    /* The digits go one place to the right, and the whole part is written over them. */
    number_print_unsigned(decimal.digits, out + 1);
    out[number_print_unsigned((uint64_t)size, out)] = '.';
    return out + count + 1;
}

size_t number_print_real(double value, char *out)
{
    *out = '-';
    return (size_t)(print_size(out + (signbit(value) != 0), fabs(value), false) - out);
}

size_t number_print_plain(double value, char *out)
{
    *out = '-';
    return (size_t)(print_size(out + (signbit(value) != 0), fabs(value), true) - out);
}
