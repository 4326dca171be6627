/* The directory of a zip archive. */
#ifndef BASE_ZIP_H
#define BASE_ZIP_H

#include "base/array.h"
#include "base/job.h"

typedef struct {
    const char *name;
    const char *data; /* within the archive */
    size_t data_size;
    uint64_t stated_size; /* once unpacked; 0 if the archive does not say */
    uint32_t checksum;
    bool is_deflated; /* else stored */
} ZipMember;

typedef ARRAY(ZipMember) ZipMemberArray;

bool is_zip(const char *bytes, size_t size);

/* The files, without folders and the resource forks that macOS adds. Fails if one cannot be unpacked. */
ZipMemberArray zip_members(Arena *arena, const char *bytes, size_t size);

#endif
