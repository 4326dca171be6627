#include "support.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/number.h"

enum { TRIALS = 60000 };

static void assert_prints(double value, const char *real, const char *plain)
{
    char text[NUMBER_TEXT_SIZE];
    text[number_print_real(value, text)] = '\0';
    assert_string_equal(text, real);
    text[number_print_plain(value, text)] = '\0';
    assert_string_equal(text, plain);
}

static void prints_each_form(void **state)
{
    (void)state;
    assert_prints(0, "0.", "0");
    assert_prints(-12, "-12.", "-12");
    assert_prints(0.1 + 0.2, "0.30000000000000004", "0.30000000000000004");
    assert_prints(25.4, "25.4", "25.4");
    assert_prints(0.0001, "0.0001", "0.0001");
    assert_prints(1e-7, "1.E-07", "1e-07");
    assert_prints(1e15, "1.E+15", "1e+15");
    assert_prints(5e-324, "5.E-324", "5e-324");
    assert_prints(1.7976931348623157e308, "1.7976931348623157E+308", "1.7976931348623157e+308");
}

static double random_double(Random *random)
{
    switch (random_below(random, 4)) {
    case 0:
        return ldexp(random_between(random, -1, 1), (int)random_below(random, 2090) - 1070);
    case 1:
        return ldexp(1, (int)random_below(random, 1130) - 1070);
    case 2:
        return random_below(random, 1000000) / pow(10, random_below(random, 12));
    default:
        return ldexp(random_between(random, -1, 1), (int)random_below(random, 120) - 60);
    }
}

static int significant_digits(const char *text)
{
    int count = 0, pending = 0;
    for (; *text && *text != 'E'; text++) {
        pending += *text == '0' && count;
        if (*text > '0') {
            count += pending + 1;
            pending = 0;
        }
    }
    return count;
}

static void prints_the_fewest_digits_that_read_back(void **state)
{
    (void)state;
    Random random = {1};
    for (int i = 0; i < TRIALS; i++) {
        double value = random_double(&random);
        char text[NUMBER_TEXT_SIZE], shorter[NUMBER_TEXT_SIZE];
        text[number_print_real(value, text)] = '\0';
        if (strtod(text, NULL) != value)
            fail_msg("%.17g prints as %s", value, text);
        int digits = significant_digits(text);
        snprintf(shorter, sizeof shorter, "%.*e", digits > 1 ? digits - 2 : 0, value);
        if (digits > 1 && strtod(shorter, NULL) == value)
            fail_msg("%s is longer than %s", text, shorter);
    }
}

static void assert_reads_as_strtod(const char *text)
{
    double value;
    assert_ptr_equal(number_parse_real(text, &value), text + strlen(text));
    if (value != strtod(text, NULL))
        fail_msg("%s reads as %.17g", text, value);
}

static void reads_the_nearest_double(void **state)
{
    (void)state;
    Random random = {2};
    for (int i = 0; i < TRIALS; i++) {
        char text[1200];
        double value = random_double(&random);
        long double tie = ((long double)value + nextafter(value, 0)) / 2;
        int digits = (int)random_below(&random, i % 50 ? 25 : 800);
        snprintf(text, sizeof text, i % 3 ? "%.*LE" : "%.*Lf", digits, i % 2 ? tie : value);
        assert_reads_as_strtod(text);
    }
    const char *texts[] = {"9007199254740993", "1.E400", "1E-400", "0.E99999999999999999999", "+.5", "1e23"};
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_reads_as_strtod(texts[i]);
}

static void stops_where_the_number_does(void **state)
{
    (void)state;
    double value;
    assert_string_equal(number_parse_real("1.5D2,", &value), ",");
    assert_true(value == 150);
    assert_string_equal(number_parse_real("2E+", &value), "E+");
    assert_null(number_parse_real("-.", &value));
    assert_null(number_parse_real(".E.", &value));
}

static void integers_keep_their_range(void **state)
{
    (void)state;
    int64_t value;
    uint64_t size;
    assert_non_null(number_parse_integer("-9223372036854775808", &value));
    assert_true(value == INT64_MIN);
    assert_null(number_parse_integer("9223372036854775808", &value));
    assert_null(number_parse_unsigned("18446744073709551616", &size));
    for (uint64_t power = 1, i = 0; i < 20; i++, power *= 10) {
        char text[NUMBER_TEXT_SIZE];
        assert_int_equal(number_print_unsigned(power, text), i + 1);
        text[number_print_unsigned(power - 1, text)] = '\0';
        assert_non_null(number_parse_unsigned(text, &size));
        assert_true(size == power - 1);
    }
}

static void a_word_of_digits_reads_as_one_by_one(void **state)
{
    (void)state;
    Random random = {3};
    for (int i = 0; i < TRIALS; i++) {
        char text[32] = {0};
        for (Index k = 0, digits = random_below(&random, 22); k < 24; k++)
            text[k] = (char)(k < digits ? '0' + random_below(&random, 10) : random_below(&random, 256));
        uint64_t quick = 0, careful = 0;
        const char *end = number_parse_unsigned(text, &careful);
        assert_ptr_equal(number_parse_padded(text, &quick), end);
        assert_true(!end || quick == careful);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(prints_each_form),
        cmocka_unit_test(a_word_of_digits_reads_as_one_by_one),
        cmocka_unit_test(prints_the_fewest_digits_that_read_back),
        cmocka_unit_test(reads_the_nearest_double),
        cmocka_unit_test(stops_where_the_number_does),
        cmocka_unit_test(integers_keep_their_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
