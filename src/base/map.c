#include "base/map.h"

#include <string.h>

#include "base/job.h"

enum { FIRST_CAPACITY = 16 };

uint64_t hash_mix(uint64_t hash, uint64_t value)
{
    hash = (hash ^ value) * 0x9E3779B97F4A7C15U + 1;
    hash = (hash ^ hash >> 32) * 0xD6E8FEB86659FD93U;
    return hash ^ hash >> 32;
}

uint64_t hash_bytes(const void *bytes, size_t size)
{
    const unsigned char *at = bytes;
    uint64_t hash = size, word;
    for (; size >= sizeof word; size -= sizeof word, at += sizeof word) {
        memcpy(&word, at, sizeof word);
        hash = hash_mix(hash, word);
    }
    for (word = 0; size; size--)
        word = word << 8 | *at++;
    return hash_mix(hash, word);
}

static MapSlot *find_slot(const Map *map, uint64_t key)
{
    Index mask = map->capacity - 1, at = (Index)hash_mix(0, key) & mask;
    while (map->slots[at].is_used && map->slots[at].key != key)
        at = (at + 1) & mask;
    return &map->slots[at];
}

Index map_get(const Map *map, uint64_t key)
{
    if (!map->count)
        return NO_INDEX;
    const MapSlot *slot = find_slot(map, key);
    return slot->is_used ? slot->value : NO_INDEX;
}

static void grow(Arena *arena, Map *map)
{
    if (map->capacity > NO_INDEX / 2)
        job_fail_memory(arena_job(arena));
    Map old = *map;
    Index capacity = old.capacity ? 2 * old.capacity : FIRST_CAPACITY;
    map->slots = NEW(arena, MapSlot, capacity);
    map->capacity = capacity;
    for (Index i = 0; i < old.capacity; i++)
        if (old.slots[i].is_used)
            *find_slot(map, old.slots[i].key) = old.slots[i];
    arena_discard(arena, old.slots, old.capacity * sizeof *old.slots);
}

Index *map_slot(Arena *arena, Map *map, uint64_t key)
{
    if (map->count >= map->capacity / 4 * 3)
        grow(arena, map);
    MapSlot *slot = find_slot(map, key);
    if (!slot->is_used) {
        *slot = (MapSlot){key, NO_INDEX, 1};
        map->count++;
    }
    return &slot->value;
}
