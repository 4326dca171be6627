/* Deflate streams, with a guard against those made to exhaust memory. */
#ifndef BASE_INFLATE_H
#define BASE_INFLATE_H

#include "base/job.h"

typedef struct Inflater Inflater;

/* Gives the next compressed bytes; *size is 0 at their end. */
typedef const void *InflateSource(void *user, size_t *size);

bool is_gzip(const void *bytes, size_t size);

/* A gzip stream, or else bare deflate as zip stores it. All its memory is in `arena`. */
Inflater *inflater_open(Arena *arena, bool gzip, InflateSource *source, void *user);
/* For a stream within another: the size of the whole file, so that the layers' ratios do not multiply. */
void inflater_count_from(Inflater *inflater, uint64_t file_size);
/* Fills `buffer` unless the stream ends first. */
size_t inflater_read(Inflater *inflater, void *buffer, size_t size);

#endif
