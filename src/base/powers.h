/* What number parsing and printing share. */
#ifndef BASE_POWERS_H
#define BASE_POWERS_H

#include <stdint.h>

__extension__ typedef unsigned __int128 Uint128;

/* The greatest power of five that fits 63 bits. */
enum { MOST_FIVES = 27 };

extern const uint64_t powers_of_five[MOST_FIVES + 1];

enum { MOST_EXACT_TENS = 22 };
extern const double exact_powers_of_ten[MOST_EXACT_TENS + 1];

#endif
