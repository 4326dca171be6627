/* Between the model's features and the features of AP224 and AP238. stepsmith-ap224(5) has the table. */
#ifndef FORMATS_AP224_MAPPING_MAPPING_H
#define FORMATS_AP224_MAPPING_MAPPING_H

#include "formats/ap224/mapping/aspect.h"

typedef enum { PROTOCOL_AP224, PROTOCOL_AP238 } Protocol;

typedef struct {
    Arena *arena; /* for the results */
    const Part *part;
    Protocol protocol;
    bool is_inch;    /* a thread then states its turns per inch, not its pitch */
    bool is_foreign; /* another system wrote the file */
} Mapping;

/* The standard's form of a feature, with the supplement that makes it read back the same. */
Aspect feature_to_aspect(const Mapping *mapping, const Feature *original);

/* What the standard's parameters say, without members or supplement. Gives NULL, or what the aspect lacks.
 * The feature shares the aspect's faces and texts. */
const char *feature_from_aspect(const Mapping *mapping, const Aspect *aspect, Feature *feature);

/* The same without help from the faces or the stock: what a supplement is measured against. */
const char *feature_from_parameters(const Mapping *mapping, const Aspect *aspect, Feature *feature);

typedef ARRAY(Frame) FrameArray;

/* How many features a pattern declares. */
double pattern_size(const Aspect *pattern);
/* The rigid motions that take a base feature at `base` to each place of the pattern that is not omitted. */
FrameArray pattern_motions(Arena *arena, const Aspect *pattern, const Frame *base);

/* Gives a chamfer, a round or a fillet the frame that its faces show. */
void blend_place(const Brep *brep, Feature *feature);

#endif
