/* Threads and knurls. The origin is written where they begin, with z along them. */
#include <string.h>
#include <strings.h>

#include "formats/ap224/mapping/families.h"

static const Role ROLE_RUNOUT = {"thread runout", "", "thread runout usage"};
static const Role ROLE_AREA = {"partial area occurrence", "", "applied area usage"};

static Aspect applied_feature(Arena *arena, Entity entity, const char *description, const Feature *feature)
{
    Frame frame = frame_flipped(&feature->frame);
    Aspect aspect = aspect_make(entity, description, &frame);
    Aspect area = aspect_make(ENTITY_APPLIED_AREA, "", &frame);
    /* A misplaced NOT in applied_area's wr4 demands an item of some other name. It takes the place that a
     * maximum length would have. */
    aspect_set_text(arena, &area, "extent", "partial");
    aspect_add(arena, &aspect, ROLE_AREA, area);
    add_applied_shape(arena, feature, &aspect);
    return aspect;
}

static bool text_is(const char *text, const char *wanted)
{
    return strcasecmp(text, wanted) == 0;
}

/* A 60 degree thread's pitch line lies 3/8 of its sharp vee's height below the crest. */
static double pitch_diameter(const Feature *thread)
{
    double major = feature_value(thread, "major_diameter", 0);
    return major - 0.75 * sin(PI / 3) * feature_value(thread, "pitch", 0);
}

bool state_thread(const Mapping *mapping, const Feature *feature, Aspect *aspect)
{
    Arena *arena = mapping->arena;
    *aspect = applied_feature(arena, ENTITY_THREAD, "", feature);
    if (mapping->protocol == PROTOCOL_AP238)
        aspect_add(arena, aspect, ROLE_RUNOUT, aspect_make(ENTITY_SHAPE_ASPECT, "unspecified", NULL));
    aspect_set_length(arena, aspect, "pitch diameter",
                      feature_value(feature, "pitch_diameter", pitch_diameter(feature)));
    aspect_set_count(arena, aspect, "number of threads", feature_value(feature, "pitch", 0));
    aspect_set_text(arena, aspect, "hand", text_is(feature_text(feature, "hand"), "left") ? "left" : "right");
    aspect_set_text(arena, aspect, "thread side",
                    text_is(feature_text(feature, "side"), "inner") ? "internal" : "external");
    return true;
}

const char *read_thread(const Mapping *mapping, const Aspect *aspect, Feature *feature)
{
    Arena *arena = mapping->arena;
    double major = aspect_value(aspect, "major diameter", 0),
           threads = aspect_value(aspect, "number of threads", 0);
    if (major <= 0 || threads <= 0)
        return "a major diameter and a number of threads";
    const char *system = aspect_text(aspect, "thread system");
    bool is_per_inch = *system ? text_is(system, "english") : mapping->is_inch;
    /* No pitch is as large as the diameter. */
    is_per_inch |= threads >= major;
    /* The older dialect tells where the material is, so a nut's is "outer". */
    bool is_inner = text_is(aspect_text(aspect, "thread side"), "internal") ||
                    text_is(aspect_text(aspect, "material side"), "outer");
    feature->frame = frame_flipped(&aspect->frame);
    feature_set_length(arena, feature, "major_diameter", major);
    feature_set_length(arena, feature, "pitch", is_per_inch ? INCH / threads : threads);
    feature_set_text(arena, feature, "hand", text_is(aspect_text(aspect, "hand"), "left") ? "left" : "right");
    feature_set_text(arena, feature, "side", is_inner ? "inner" : "outer");
    return NULL;
}

bool state_knurl(const Mapping *mapping, const Feature *feature, Aspect *aspect)
{
    const char *form = feature_text(feature, "form");
    bool is_slanted = strcmp(form, "diamond") == 0 || strcmp(form, "diagonal") == 0;
    *aspect = applied_feature(mapping->arena, ENTITY_TURNED_KNURL, is_slanted ? form : "straight", feature);
    return true;
}

const char *read_knurl(const Mapping *mapping, const Aspect *aspect, Feature *feature)
{
    feature->frame = frame_flipped(&aspect->frame);
    feature_set_text(mapping->arena, feature, "form", aspect->description);
    return NULL;
}
