/* Representations and their items, as AP224 and AP238 use them. Values that are unset count as absent. */
#ifndef FORMATS_AP224_READ_ITEMS_H
#define FORMATS_AP224_READ_ITEMS_H

#include "formats/ap224/mapping/aspect.h"
#include "formats/step/reader.h"
#include "model/plan.h"

/* Sums and quotients of measures between these stay finite. A smaller one is read as zero. */
#define SMALLEST_MEASURE 1e-30
#define LARGEST_NUMBER 1e60

/* A string in lower case, with spaces for underscores and none around it: how files' names are compared. */
const char *read_word(Arena *arena, const P21Record *record, Index position);
/* Its results are in the reader's scratch memory. */
StepScope representation_scope(StepReader *reader, Index representation);

/* Appends the instances of `entity` whose attribute at `position` is `target`. They are simple instances,
 * or complex ones with a partial of that name. */
void append_users(StepReader *reader, Index target, const char *entity, Index position, IndexArray *users);
/* The property_definitions of `owner`, its product_definition_shape included. */
IndexArray properties_of(StepReader *reader, Index owner);
IndexArray representations_of(StepReader *reader, Index property);

/* A measure or a text, named as it is written, with its texts in job->arena. False for any other item. */
bool read_value(StepReader *reader, Index item, Property *value);

/* Adds the representation to the aspect's parameters, attachments or supplement. Faces count only if they are
 * the part's; with NO_INDEX for the part, none does. */
void read_representation(StepReader *reader, Index representation, Index part, Aspect *aspect);
/* The same for all the representations of all the properties of `owner`. */
void read_properties(StepReader *reader, Index owner, Index part, Aspect *aspect);

/* Appends a bounded curve, an edge or a path as a rapid to its start and then lines and arcs. Any other
 * geometry becomes short lines. */
void trace_curve(StepScope *scope, Index curve, MoveArray *moves);
void trace_reverse(MoveArray *moves);

enum { TRACE_MOVE_LIMIT = 10000000 };
/* No more than the moves that trace_curve appends after the first, without making them; it stops counting
 * past the limit. `known` keeps the counts, in the scope's arena, so that shared pieces are counted once. */
Index trace_least_moves(StepScope *scope, Map *known, Index curve);

#endif
