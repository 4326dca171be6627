/* From IGES through sewing to STEP. */
#include "base/random.h"
#include "harness.h"

/* Most changes to the bytes only spoil a line, so most here change one digit or sign in place. Those reach
 * the geometry, the pointers and the counts. */
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t most, unsigned seed)
{
    static const char REPLACEMENTS[] = "0123456789013579-.,E";
    Random random = {seed};
    if (!size || random_below(&random, 4) == 0)
        return LLVMFuzzerMutate(bytes, size, most);
    for (int tries = 0; tries < 100; tries++) {
        size_t at = random_below(&random, (Index)size);
        bool leads =
            at > 0 && (bytes[at - 1] == ',' || bytes[at - 1] == ' ' || random_below(&random, 8) == 0);
        if (leads && bytes[at] >= '0' && bytes[at] <= '9') {
            bytes[at] = (uint8_t)REPLACEMENTS[random_below(&random, sizeof REPLACEMENTS - 1)];
            break;
        }
    }
    return size;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    fuzz_convert((FuzzInput){bytes, size}, (const char *[]){"schema", "ap214", NULL},
                 (FuzzWriter *[]){ssm_write_step, NULL});
    return 0;
}
