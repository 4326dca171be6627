/* From any input through the model and recognition, to the feature report and AP224. */
#include <ctype.h>
#include <string.h>

#include "base/random.h"
#include "harness.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_convert((FuzzInput){bytes, size}, (const char *[]){"topology", NULL, "splines", NULL, NULL},
                 (FuzzWriter *[]){ssm_write_feature_report, ssm_write_ap224, NULL});
    return 0;
}

typedef struct {
    size_t start, length;
} Token;

static bool is_in_token(uint8_t byte)
{
    return isalnum(byte) || byte == '.' || byte == '-' || byte == '#';
}

/* The first attribute from a random place on that begins with one of `starts`; empty if there is none. */
static Token find_token(const uint8_t *bytes, size_t size, const char *starts, Random *random)
{
    for (size_t at = 1 + random_below(random, (Index)size); at < size; at++)
        if (bytes[at] && strchr(starts, bytes[at]) && (bytes[at - 1] == ',' || bytes[at - 1] == '(')) {
            size_t end = at;
            while (end < size && is_in_token(bytes[end]))
                end++;
            return (Token){at, end - at};
        }
    return (Token){0, 0};
}

/* Most changes of bytes only break the syntax. This mostly puts one number, reference or flag for another. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t most, unsigned seed)
{
    static const char *const STARTS[] = {"-0123456789", "-0123456789", "#", "."};
    static const char *const EXTREMES[] = {"0.",        "-1.",  "1.E-300", "1.E-9",  "1.E-5",
                                           "0.001",     "1.E6", "9.E11",   "1.E300", "3.14159265358979",
                                           "4294967296"};
    Random random = {seed};
    Index kind = random_below(&random, COUNT_OF(STARTS) + 1);
    if (kind == COUNT_OF(STARTS))
        return LLVMFuzzerMutate(bytes, size, most);
    Token old = find_token(bytes, size, STARTS[kind], &random),
          other = find_token(bytes, size, STARTS[kind], &random);
    const char *extreme = EXTREMES[random_below(&random, COUNT_OF(EXTREMES))];
    size_t length = kind == 0 ? strlen(extreme) : other.length;
    char text[64];
    if (!old.length || !length || length > sizeof text || size - old.length + length > most)
        return LLVMFuzzerMutate(bytes, size, most);
    memcpy(text, kind == 0 ? (const void *)extreme : bytes + other.start, length);
    memmove(bytes + old.start + length, bytes + old.start + old.length, size - old.start - old.length);
    memcpy(bytes + old.start, text, length);
    return size - old.length + length;
}
