/* Reading ISO 10303-21 files.
 *
 * p21_read checks the syntax and indexes the instances in one pass. Values stay text until they are asked
 * for. An instance is named by its Index: its position in the file, below p21_count. Type names are upper
 * case, with short names expanded. An accessor that does not find what it wants fails the job, with the
 * line, the #id and the entity.
 *
 *     P21Record edge = p21_record(file, instance);
 *     Index start = p21_ref_to(&edge, 1, "VERTEX_POINT");
 *     bool same_sense = p21_bool(&edge, 4);
 */
#ifndef P21_P21_H
#define P21_P21_H

#include "base/array.h"
#include "base/input.h"

/* The deepest that lists and typed values may nest. */
enum { P21_NESTING_LIMIT = 64 };

typedef struct P21File P21File;

/* ---- Files ---- */

/* Whether the input begins as a Part 21 file does. */
bool p21_detect(Input input);
/* The file lives in `arena`, and points into `input`, which it tidies in place. */
const P21File *p21_read(Arena *arena, Input input);
/* The same file for a parallel_for worker: failures go to `worker`. Costs one small allocation. */
const P21File *p21_for_worker(const P21File *file, Job *worker);
Job *p21_job(const P21File *file);

/* The first name in FILE_SCHEMA, in upper case and without its object identifier; "" if there is none. */
const char *p21_schema(const P21File *file);
/* Fails at the first reference to an instance that is not in the file. The accessors check only the
 * references that they follow. */
void p21_check_references(const P21File *file);

/* ---- Instances ---- */

typedef struct {
    const Index *items; /* in file order */
    Index count;
} P21Instances;

/* A distinct entity name, or a distinct combination of them in a complex instance. */
typedef struct {
    const char *name; /* for a complex instance, the partials joined by '+' */
    const char *const *partials;
    Index partial_count; /* 1 for a simple instance */
    Index index;         /* below p21_type_count, for tables that dispatch on the type */
    bool is_complex;
} P21Type;

Index p21_count(const P21File *file);
uint64_t p21_id(const P21File *file, Index instance);
/* NO_INDEX if the file has no such instance. */
Index p21_find(const P21File *file, uint64_t id);
/* Counts line ends on first use, so keep it for messages. */
uint64_t p21_line(const P21File *file, Index instance);

const P21Type *p21_type(const P21File *file, Index instance);
Index p21_type_count(const P21File *file);
const P21Type *p21_type_at(const P21File *file, Index type);

static inline const char *p21_name(const P21File *file, Index instance)
{
    return p21_type(file, instance)->name;
}

/* Whether the instance, or one of its partials, has this name. Knows no supertypes. False for NO_INDEX. */
bool p21_is(const P21File *file, Index instance, const char *name);
/* The instances for which p21_is holds. */
P21Instances p21_all(const P21File *file, const char *name);
/* Those of p21_all(file, name) that refer to `target` in any attribute, or those of every type for a NULL
 * name. The first call for a name indexes that type's references. */
P21Instances p21_users(const P21File *file, Index target, const char *name);

/* These put "#12 EDGE_CURVE: " before the text, and give the line. */
void p21_fail(const P21File *file, Index instance, const char *format, ...) PRINTF_LIKE(3, 4) NO_RETURN;
void p21_warn(const P21File *file, Index instance, const char *format, ...) PRINTF_LIKE(3, 4);
void p21_lose(const P21File *file, Index instance, const char *format, ...) PRINTF_LIKE(3, 4);

/* ---- Values ---- */

typedef enum {
    P21_UNSET,   /* $ */
    P21_DERIVED, /* * */
    P21_INTEGER,
    P21_REAL,
    P21_STRING,
    P21_BINARY,
    P21_ENUM, /* also booleans and logicals */
    P21_REF,
    P21_EXTERNAL, /* @12, #NAME, @NAME or <uri>, of edition 3 */
    P21_LIST,
    P21_TYPED, /* LENGTH_MEASURE(2.5) */
} P21Kind;

typedef enum { P21_FALSE, P21_TRUE, P21_UNKNOWN } P21Logical;

typedef struct {
    const P21File *file;
    const char *text;
    Index instance; /* NO_INDEX in the header */
} P21Value;

/* The items of a list that p21_next has not yet given. */
typedef struct {
    P21Value next;
} P21List;

P21Kind p21_kind(P21Value value);
/* False for $ and *. */
bool p21_is_set(P21Value value);
/* The name around a typed value, or NULL for any other. */
const char *p21_typed_name(Arena *arena, P21Value value);
/* What stands in the parentheses of a typed value. */
P21Value p21_as_chosen(P21Value typed);
/* What a typed value holds; any other value as it is. The p21_as functions do this themselves. */
P21Value p21_untyped(P21Value value);

Index p21_as_ref(P21Value value);
/* Always finite. Integers pass too. */
double p21_as_real(P21Value value);
/* Reals without a fraction pass too. */
int64_t p21_as_integer(P21Value value);
P21Logical p21_as_logical(P21Value value);
/* Without the dots. */
const char *p21_as_enum(Arena *arena, P21Value value);
/* UTF-8, with escapes decoded; "" for $ and *. */
const char *p21_as_string(Arena *arena, P21Value value);
/* A binary, as the characters 0 and 1. */
const char *p21_as_bits(Arena *arena, P21Value value);
/* Empty for $ and *. */
P21List p21_as_list(P21Value value);

/* for (P21Value item; p21_next(&list, &item);) */
bool p21_next(P21List *list, P21Value *item);
Index p21_list_count(P21List list);
/* These append a list's items to `out`, row after row for a list of lists, and say how many they added. */
Index p21_append_refs(Arena *arena, P21Value list, IndexArray *out);
Index p21_append_reals(Arena *arena, P21Value list, DoubleArray *out);

/* ---- Records: the attributes of a simple instance, or of one partial. Positions count from 0. ---- */

enum { P21_RECORD_STARTS = 16 };

typedef struct {
    const P21File *file;
    const char *name;
    Index instance;
    Index count;
    uint32_t starts[P21_RECORD_STARTS];
} P21Record;

/* Fails for a complex instance. */
P21Record p21_record(const P21File *file, Index instance);
/* The record of this name: a simple instance's whole record, or one partial's own attributes. Fails unless
 * p21_is holds. */
P21Record p21_partial(const P21File *file, Index instance, const char *name);
P21Record p21_partial_at(const P21File *file, Index instance, Index partial);
/* The attributes that `entity` declares itself, however the instance is written: its partial in a complex
 * instance, or in a simple one (of that entity or a subtype) what follows the `inherited` attributes. */
P21Record p21_own(const P21File *file, Index instance, const char *entity, Index inherited);
/* The first of those, which is quicker where it is the only one wanted. */
P21Value p21_first_own(const P21File *file, Index instance, const char *entity, Index inherited);
/* A record of the header, such as FILE_NAME. False if there is none. */
bool p21_header(const P21File *file, const char *name, P21Record *record);

/* Fails if the record is too short. */
P21Value p21_arg(const P21Record *record, Index position);
/* Whether the attribute is there, and neither $ nor *. */
bool p21_has(const P21Record *record, Index position);

Index p21_ref(const P21Record *record, Index position);
/* Fails unless p21_is holds for the target. */
Index p21_ref_to(const P21Record *record, Index position, const char *name);
/* NO_INDEX unless p21_has holds. */
Index p21_optional_ref(const P21Record *record, Index position);
double p21_real(const P21Record *record, Index position);
int64_t p21_integer(const P21Record *record, Index position);
/* .U. counts as false. */
bool p21_bool(const P21Record *record, Index position);
P21Logical p21_logical(const P21Record *record, Index position);
const char *p21_enum(Arena *arena, const P21Record *record, Index position);
/* `name` is upper case, without dots. False for any other kind of value. */
bool p21_enum_is(const P21Record *record, Index position, const char *name);
const char *p21_string(Arena *arena, const P21Record *record, Index position);
/* Compares without regard to ASCII letter case. False for any other kind of value. */
bool p21_string_is(const P21Record *record, Index position, const char *text);
P21List p21_list(const P21Record *record, Index position);
IndexArray p21_refs(Arena *arena, const P21Record *record, Index position);
DoubleArray p21_reals(Arena *arena, const P21Record *record, Index position);
/* A short list of reals, such as coordinates. Gives their number; fails if there are more than `most`. */
Index p21_as_coordinates(P21Value list, double *out, Index most);

#endif
