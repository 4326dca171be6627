/* Finding instances: by number, by type, and by what they refer to. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/map.h"
#include "base/number.h"
#include "p21/file.h"
#include "p21/token.h"

/* Numbers index a table directly while that takes at most this many slots for each instance. */
enum { DENSE_SLOTS_PER_INSTANCE = 4 };

struct P21UserIndex {
    P21UserIndex *next;
    Index type; /* NO_INDEX for every type */
    Index count;
    Index *targets; /* ascending */
    Index *users;
};

Index p21_count(const P21File *file)
{
    return file->instances.count;
}

uint64_t p21_id(const P21File *file, Index instance)
{
    return file->instances.items[instance].id;
}

static inline Index *find_id_slot(const P21File *file, uint64_t id)
{
    if (file->has_dense_ids)
        return &file->id_slots[id];
    /* Neighbouring numbers are used together, so they share a stretch of the table. */
    for (uint64_t at = hash_mix(0, id >> 6) + id;; at += 65) {
        Index *slot = &file->id_slots[at & (file->id_slot_count - 1)];
        if (*slot == NO_INDEX || p21_id(file, *slot) == id)
            return slot;
    }
}

Index p21_find(const P21File *file, uint64_t id)
{
    if (!file->id_slots) {
        uint64_t position = file->instances.count ? id - p21_id(file, 0) : 0;
        return position < file->instances.count ? (Index)position : NO_INDEX;
    }
    return file->has_dense_ids && id >= file->id_slot_count ? NO_INDEX : *find_id_slot(file, id);
}

static int compare_ids(const void *a, const void *b)
{
    uint64_t first = *(const uint64_t *)a, second = *(const uint64_t *)b;
    return (first > second) - (first < second);
}

bool p21_is_external(const P21File *file, uint64_t id)
{
    return file->external_ids.count &&
           bsearch(&id, file->external_ids.items, file->external_ids.count, sizeof id, compare_ids);
}

void p21_index_ids(P21File *file)
{
    if (file->external_ids.count)
        qsort(file->external_ids.items, file->external_ids.count, sizeof(uint64_t), compare_ids);
    uint64_t count = file->instances.count, most = 0;
    bool is_consecutive = true;
    for (Index i = 0; i < count; i++) {
        is_consecutive &= p21_id(file, i) == p21_id(file, 0) + i;
        most = p21_id(file, i) > most ? p21_id(file, i) : most;
    }
    if (is_consecutive)
        return;
    file->has_dense_ids = most < DENSE_SLOTS_PER_INSTANCE * count;
    file->id_slot_count =
        file->has_dense_ids ? most + 1 : UINT64_C(2) << (63 - __builtin_clzll(count + count / 2));
    file->id_slots = arena_alloc_unzeroed(file->arena, file->id_slot_count, sizeof(Index));
    memset(file->id_slots, 0xFF, file->id_slot_count * sizeof(Index));
    for (Index i = 0; i < count; i++) {
        Index *slot = find_id_slot(file, p21_id(file, i));
        if (*slot != NO_INDEX)
            p21_fail(file, i, "this number is already used on line %" PRIu64 "; renumber one of the two",
                     p21_line(file, *slot));
        *slot = i;
    }
}

void p21_index_types(P21File *file)
{
    P21TypeEntry *entries = file->types.entries.items;
    Arena *scratch = arena_open(file->job);
    Index *counts = NEW(scratch, Index, p21_type_count(file));
    for (Index i = 0; i < file->instances.count; i++)
        counts[file->instances.items[i].type]++;
    for (Index type = 0; type < p21_type_count(file); type++)
        for (Index i = 0; entries[type].members && i < entries[type].type.partial_count; i++)
            counts[entries[type].members[i]] += counts[type];

    Index **lists = NEW(scratch, Index *, p21_type_count(file));
    for (Index type = 0; type < p21_type_count(file); type++)
        if (!entries[type].members)
            entries[type].all.items = lists[type] =
                arena_alloc_unzeroed(file->arena, counts[type], sizeof(Index));
    for (Index instance = 0; instance < file->instances.count; instance++) {
        const P21TypeEntry *entry = &entries[file->instances.items[instance].type];
        for (Index i = 0; i < entry->type.partial_count; i++) {
            Index member = entry->members ? entry->members[i] : entry->meaning;
            lists[member][entries[member].all.count++] = instance;
        }
    }
    arena_close(scratch);
}

P21Instances p21_all(const P21File *file, const char *name)
{
    Index type = p21_find_type(&file->types, name);
    if (type == NO_INDEX)
        return (P21Instances){0};
    return file->types.entries.items[type].all;
}

static inline Index find_target(const P21File *file, const char *hash)
{
    uint64_t id;
    return number_parse_padded(hash + 1, &id) ? p21_find(file, id) : NO_INDEX;
}

/* Takes every # for a reference, even in a string, which spares it the walk over the tokens. */
static bool has_doubtful_number(const P21File *file)
{
    for (size_t block = 0; block < file->size; block += P21_HASH_BLOCK)
        for (uint64_t hashes = p21_find_hashes(file->text + block); hashes; hashes &= hashes - 1) {
            const char *hash = file->text + block + __builtin_ctzll(hashes);
            if (p21_char_is(hash[1], P21_DIGIT) && find_target(file, hash) == NO_INDEX)
                return true;
        }
    return false;
}

void p21_check_references(const P21File *file)
{
    if (!has_doubtful_number(file))
        return;
    for (Index i = 0; i < file->instances.count; i++)
        for (const char *at = file->text + file->instances.items[i].body; (at = p21_next_reference(at)); at++)
            if (find_target(file, at) == NO_INDEX)
                p21_as_ref((P21Value){file, at, i});
}

typedef struct {
    Index target, user;
} Use;

/* A stable radix sort by target. Returns whichever of the two arrays holds the result. */
static Use *sort_uses(Use *uses, Use *spare, Index count, Index target_count)
{
    enum { BITS = 8, MASK = (1 << BITS) - 1 };
    for (int shift = 0; shift < 32 && target_count >> shift; shift += BITS) {
        Index starts[MASK + 2] = {0};
        for (Index i = 0; i < count; i++)
            starts[(uses[i].target >> shift & MASK) + 1]++;
        for (int digit = 0; digit < MASK; digit++)
            starts[digit + 1] += starts[digit];
        for (Index i = 0; i < count; i++)
            spare[starts[uses[i].target >> shift & MASK]++] = uses[i];
        Use *sorted = spare;
        spare = uses;
        uses = sorted;
    }
    return uses;
}

static P21UserIndex *index_users(const P21File *file, Index type)
{
    Arena *scratch = arena_open(file->job);
    ARRAY(Use) uses = {0};
    P21Instances users = {NULL, p21_count(file)};
    if (type != NO_INDEX)
        users = file->types.entries.items[type].all;
    for (Index i = 0; i < users.count; i++) {
        Index user = users.items ? users.items[i] : i;
        for (const char *at = file->text + file->instances.items[user].body; (at = p21_next_reference(at));
             at++) {
            Use use = {find_target(file, at), user};
            if (use.target != NO_INDEX)
                PUSH(scratch, uses, use);
        }
    }
    const Use *sorted = sort_uses(uses.items, NEW(scratch, Use, uses.count), uses.count, p21_count(file));
    P21UserIndex *index = NEW(file->arena, P21UserIndex, 1);
    *index = (P21UserIndex){*file->user_indices, type, 0, NEW(file->arena, Index, uses.count),
                            NEW(file->arena, Index, uses.count)};
    for (Index i = 0; i < uses.count; i++) {
        if (i && sorted[i].target == sorted[i - 1].target && sorted[i].user == sorted[i - 1].user)
            continue;
        index->targets[index->count] = sorted[i].target;
        index->users[index->count++] = sorted[i].user;
    }
    arena_close(scratch);
    return *file->user_indices = index;
}

static Index count_below(const P21UserIndex *index, uint64_t target)
{
    Index low = 0;
    for (Index high = index->count; low < high;) {
        Index middle = low + (high - low) / 2;
        if (index->targets[middle] < target)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

P21Instances p21_users(const P21File *file, Index target, const char *name)
{
    Index type = name ? p21_find_type(&file->types, name) : NO_INDEX;
    if (name && type == NO_INDEX)
        return (P21Instances){0};
    const P21UserIndex *index = *file->user_indices;
    while (index && index->type != type)
        index = index->next;
    if (!index)
        index = index_users(file, type);
    Index first = count_below(index, target);
    return (P21Instances){index->users + first, count_below(index, (uint64_t)target + 1) - first};
}

const P21File *p21_for_worker(const P21File *file, Job *worker)
{
    P21File *copy = arena_copy(worker->arena, file, 1, sizeof *file);
    copy->job = worker;
    copy->arena = worker->arena;
    copy->user_indices = arena_copy(worker->arena, file->user_indices, 1, sizeof *file->user_indices);
    return copy;
}

Job *p21_job(const P21File *file)
{
    return file->job;
}

const char *p21_schema(const P21File *file)
{
    return file->schema;
}
