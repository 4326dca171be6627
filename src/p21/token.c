#include "p21/token.h"

#include <stdint.h>
#include <string.h>
#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include "p21/file.h"

enum { D = P21_DIGIT, U = P21_UPPER, L = P21_LOWER, S = P21_SPACE };

const unsigned char p21_classes[256] = {['0'] = D,
                                        ['1'] = D,
                                        ['2'] = D,
                                        ['3'] = D,
                                        ['4'] = D,
                                        ['5'] = D,
                                        ['6'] = D,
                                        ['7'] = D,
                                        ['8'] = D,
                                        ['9'] = D,
                                        ['A'] = U,
                                        ['B'] = U,
                                        ['C'] = U,
                                        ['D'] = U,
                                        ['E'] = U,
                                        ['F'] = U,
                                        ['G'] = U,
                                        ['H'] = U,
                                        ['I'] = U,
                                        ['J'] = U,
                                        ['K'] = U,
                                        ['L'] = U,
                                        ['M'] = U,
                                        ['N'] = U,
                                        ['O'] = U,
                                        ['P'] = U,
                                        ['Q'] = U,
                                        ['R'] = U,
                                        ['S'] = U,
                                        ['T'] = U,
                                        ['U'] = U,
                                        ['V'] = U,
                                        ['W'] = U,
                                        ['X'] = U,
                                        ['Y'] = U,
                                        ['Z'] = U,
                                        ['_'] = U,
                                        ['a'] = L,
                                        ['b'] = L,
                                        ['c'] = L,
                                        ['d'] = L,
                                        ['e'] = L,
                                        ['f'] = L,
                                        ['g'] = L,
                                        ['h'] = L,
                                        ['i'] = L,
                                        ['j'] = L,
                                        ['k'] = L,
                                        ['l'] = L,
                                        ['m'] = L,
                                        ['n'] = L,
                                        ['o'] = L,
                                        ['p'] = L,
                                        ['q'] = L,
                                        ['r'] = L,
                                        ['s'] = L,
                                        ['t'] = L,
                                        ['u'] = L,
                                        ['v'] = L,
                                        ['w'] = L,
                                        ['x'] = L,
                                        ['y'] = L,
                                        ['z'] = L,
                                        [' '] = S,
                                        ['\t'] = S,
                                        ['\n'] = S,
                                        ['\r'] = S,
                                        ['\f'] = S,
                                        ['\v'] = S,
                                        [','] = P21_ENDS_VALUE,
                                        [')'] = P21_ENDS_VALUE,
                                        ['('] = P21_OPENS,
                                        ['\''] = P21_OPENS,
                                        ['<'] = P21_OPENS,
                                        ['#'] = P21_BEGINS_REF,
                                        [';'] = P21_SEMICOLON};

const char *p21_skip_string(const char *quote)
{
    do
        quote = (quote[1] == '\'' ? quote + 1 : strchr(quote + 1, '\'')) + 1;
    while (*quote == '\'');
    return quote;
}

/* The next parenthesis, quote or angle bracket. */
static inline const char *find_bracket(const char *at)
{
#ifdef __SSE2__
    for (;; at += sizeof(__m128i)) {
        __m128i bytes = _mm_loadu_si128((const __m128i *)at);
        __m128i quote_or_parenthesis = _mm_and_si128(_mm_cmpgt_epi8(bytes, _mm_set1_epi8('\'' - 1)),
                                                     _mm_cmplt_epi8(bytes, _mm_set1_epi8(')' + 1)));
        int found =
            _mm_movemask_epi8(_mm_or_si128(quote_or_parenthesis, _mm_cmpeq_epi8(bytes, _mm_set1_epi8('<'))));
        if (found)
            return at + __builtin_ctz((unsigned)found);
    }
#else
    return strpbrk(at, "'()<");
#endif
}

uint64_t p21_find_hashes(const char *block)
{
    uint64_t hashes = 0;
#ifdef __SSE2__
#pragma GCC unroll 4
    for (size_t i = 0; i < P21_HASH_BLOCK; i += sizeof(__m128i)) {
        __m128i found = _mm_cmpeq_epi8(_mm_loadu_si128((const __m128i *)(block + i)), _mm_set1_epi8('#'));
        hashes |= (uint64_t)_mm_movemask_epi8(found) << i;
    }
#else
    for (size_t i = 0; i < P21_HASH_BLOCK; i++)
        hashes |= (uint64_t)(block[i] == '#') << i;
#endif
    return hashes;
}

const char *p21_skip_list(const char *open)
{
    const char *at = open + 1;
    for (int depth = 1; depth;) {
        at = find_bracket(at);
        if (*at == '\'')
            at = p21_skip_string(at);
        else if (*at == '<')
            at = strchr(at, '>');
        else
            depth += *at++ == '(' ? 1 : -1;
    }
    return at;
}

const char *p21_skip_value(const char *at)
{
    if (*at == '\'')
        return p21_skip_string(at);
    if (*at == '(')
        return p21_skip_list(at);
    if (*at == '<')
        return strchr(at, '>') + 1;
    if (p21_char_is(*at, P21_UPPER) || *at == '!')
        return p21_skip_list(p21_skip_until(at, P21_OPENS));
    return p21_skip_until(at + 1, P21_ENDS_VALUE | P21_SPACE);
}

const char *p21_next_reference(const char *at)
{
    for (;;) {
        at = p21_skip_until(at, P21_BEGINS_REF | P21_OPENS | P21_SEMICOLON);
        if (*at == ';')
            return NULL;
        if (*at == '#' && p21_char_is(at[1], P21_DIGIT))
            return at;
        at = *at == '\'' || *at == '<' ? p21_skip_value(at) : at + 1;
    }
}
