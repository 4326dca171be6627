#include "recognize/holes/sizes.h"

#include "geom/vec.h"

/* Drill tables are printed to a ten-thousandth of an inch, and models often round them to a thousandth. */
#define INCH_TOLERANCE 0.00055
/* Metric sizes are exact but for the last digit of a minor diameter. */
#define METRIC_TOLERANCE 0.003
/* Of the basic 60 degree profile: the major less the minor diameter, in pitches. */
#define BASIC_THREAD_DEPTH 1.082532
/* A modelled thread is often drawn with its clearance, so its major diameter is off by this share. */
#define THREAD_DIAMETER_SHARE 0.04
#define THREAD_PITCH_SHARE 0.005

typedef struct {
    const char *name;
    double unit; /* of the sizes that follow, in millimetres */
    double major, pitch, tap_drill;
    double close, normal; /* clearance holes; 0 for a fine thread, which has those of the coarse one */
} ScrewSize;

static const ScrewSize screws[] = {
    {"M1.6", 1, 1.6, 0.35, 1.25, 1.7, 1.8},
    {"M2", 1, 2, 0.4, 1.6, 2.2, 2.4},
    {"M2.5", 1, 2.5, 0.45, 2.05, 2.7, 2.9},
    {"M3", 1, 3, 0.5, 2.5, 3.2, 3.4},
    {"M4", 1, 4, 0.7, 3.3, 4.3, 4.5},
    {"M5", 1, 5, 0.8, 4.2, 5.3, 5.5},
    {"M6", 1, 6, 1, 5, 6.4, 6.6},
    {"M8", 1, 8, 1.25, 6.8, 8.4, 9},
    {"M10", 1, 10, 1.5, 8.5, 10.5, 11},
    {"M12", 1, 12, 1.75, 10.2, 13, 13.5},
    {"M14", 1, 14, 2, 12, 15, 15.5},
    {"M16", 1, 16, 2, 14, 17, 17.5},
    {"M20", 1, 20, 2.5, 17.5, 21, 22},
    {"M24", 1, 24, 3, 21, 25, 26},
    {"M30", 1, 30, 3.5, 26.5, 31, 33},
    {"#2-56", INCH, 0.086, 1.0 / 56, 0.07, 0.089, 0.096},
    {"#4-40", INCH, 0.112, 1.0 / 40, 0.089, 0.116, 0.1285},
    {"#6-32", INCH, 0.138, 1.0 / 32, 0.1065, 0.144, 0.1495},
    {"#8-32", INCH, 0.164, 1.0 / 32, 0.136, 0.1695, 0.177},
    {"#10-24", INCH, 0.19, 1.0 / 24, 0.1495, 0.196, 0.201},
    {"#10-32", INCH, 0.19, 1.0 / 32, 0.159, 0, 0},
    {"1/4-20", INCH, 0.25, 1.0 / 20, 0.201, 0.257, 0.266},
    {"1/4-28", INCH, 0.25, 1.0 / 28, 0.213, 0, 0},
    {"5/16-18", INCH, 0.3125, 1.0 / 18, 0.257, 0.323, 0.332},
    {"5/16-24", INCH, 0.3125, 1.0 / 24, 0.272, 0, 0},
    {"3/8-16", INCH, 0.375, 1.0 / 16, 0.3125, 0.386, 0.397},
    {"3/8-24", INCH, 0.375, 1.0 / 24, 0.332, 0, 0},
    {"1/2-13", INCH, 0.5, 1.0 / 13, 0.4219, 0.5156, 0.5312},
    {"1/2-20", INCH, 0.5, 1.0 / 20, 0.4531, 0, 0},
    {"5/8-11", INCH, 0.625, 1.0 / 11, 0.5312, 0.6406, 0.6562},
    {"3/4-10", INCH, 0.75, 1.0 / 10, 0.6562, 0.7656, 0.7812},
};

static const char *use_of(const ScrewSize *screw, double diameter, bool is_through)
{
    double size = diameter / screw->unit, tolerance = screw->unit == INCH ? INCH_TOLERANCE : METRIC_TOLERANCE;
    if (fabs(size - screw->tap_drill) < tolerance)
        return "tap drill";
    if (fabs(size - (screw->major - BASIC_THREAD_DEPTH * screw->pitch)) < tolerance / 2)
        return "minor diameter";
    if (!is_through || screw->close == 0)
        return NULL;
    if (fabs(size - screw->close) < tolerance)
        return "close clearance";
    return fabs(size - screw->normal) < tolerance ? "clearance" : NULL;
}

const char *hole_size_hint(Arena *arena, double diameter, bool is_through)
{
    const char *hint = NULL;
    for (Index i = 0; i < COUNT_OF(screws); i++) {
        const char *use = use_of(&screws[i], diameter, is_through);
        if (use)
            hint =
                arena_format(arena, "%s%s%s %s", hint ? hint : "", hint ? " or " : "", screws[i].name, use);
    }
    return hint;
}

const char *thread_size_name(double major_diameter, double pitch)
{
    for (Index i = 0; i < COUNT_OF(screws); i++)
        if (fabs(major_diameter / (screws[i].major * screws[i].unit) - 1) < THREAD_DIAMETER_SHARE &&
            fabs(pitch / (screws[i].pitch * screws[i].unit) - 1) < THREAD_PITCH_SHARE)
            return screws[i].name;
    return NULL;
}
