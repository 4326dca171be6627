/* What the parts of the AP238 reader share. */
#ifndef FORMATS_AP238_READ_READER_H
#define FORMATS_AP238_READ_READER_H

#include "formats/ap224/read/workpiece.h"
#include "formats/ap238/mapping.h"

/* What an executable expands to, with everything that it shares counted at each use. */
typedef struct {
    double steps, toolpaths, moves;
} PlanSize;

typedef struct {
    Technology technology;
    double feed_per_tooth;
    bool is_turning, is_synchronized;
    bool is_counter_clockwise; /* by its sign, which other systems do not all heed */
} StatedTechnology;

typedef struct {
    StepReader *step;
    const P21File *file;
    Arena *arena, *scratch;
    WorkpieceReader *workpieces;
    Plan *plan;
    bool is_own; /* Stepsmith wrote it, in a format that is known */
    Map tool_by_instance, technology_by_instance;
    ARRAY(StatedTechnology) technologies;
    Index implied_setup; /* of the workingsteps that are in no setup, or NO_INDEX */
    PlanSize size;       /* so far */
    bool has_warned_of_spindle;
} PlanReader;

/* ---- Methods and their properties. An absent one is NO_INDEX, and may be passed on as a method. ---- */

P21Record method_record(const P21File *file, Index method);
/* The methods that relationships of that entity lead to, by their sequence_position if they have one. */
IndexArray methods_related(PlanReader *reader, Index method, const char *entity);
Index method_related(PlanReader *reader, Index method, const char *entity);
/* The representations of all the method's properties of that name. */
IndexArray method_representations(PlanReader *reader, Index method, const char *name);
/* Those representations together, as parameters and attachments, or as a supplement. */
Aspect method_property(PlanReader *reader, Index method, const char *name);
/* The first text or measure among them, or NULL. */
const Property *method_value(PlanReader *reader, Index method, const char *name);
bool method_says(PlanReader *reader, Index method, const char *name, const char *text);
/* Stepsmith's values of that property, as parameters. None unless the file is its own. */
Aspect method_supplement(PlanReader *reader, Index method, const char *name);

/* The first item of the toolpath's property of that name, or NO_INDEX. `representation` gets what holds it.
 */
Index toolpath_curve(PlanReader *reader, Index toolpath, const char *name, Index *representation);
/* What an enabled workplan or other structure runs, in order. */
IndexArray executable_elements(PlanReader *reader, Index executable);

/* ---- Limits ---- */

/* Fails if the size is past a limit. */
void size_check(const PlanReader *reader, PlanSize size);
/* The same for the least that the workplan expands to, in a time that does not grow with the expansion. */
void size_check_ahead(PlanReader *reader, Index workplan);

/* ---- Their meaning ---- */

/* Adds every tool to the plan. */
void tools_read(PlanReader *reader);
/* The plan's tool for an operation. */
Index tool_of(PlanReader *reader, Index operation);
/* With the feed per tooth worked out for the tool. */
StatedTechnology technology_read(PlanReader *reader, Index instance, const Tool *tool);
Coolant coolant_read(PlanReader *reader, Index functions);
double dwell_read(PlanReader *reader, Index operation);

/* Completes an operation that has its setup. False, with a message, if a plan cannot hold it. */
bool operation_read(PlanReader *reader, Index method, const Frame *orientation, Operation *operation);
/* Has another system's milling operation come from the setup's clearance, and return there. */
void operation_start_and_end_clear(PlanReader *reader, Operation *operation);
/* Sets the operation's moves and tool axes, placed by `orientation`, and completes its technology. */
void toolpaths_read(PlanReader *reader, Index method, const Frame *orientation, Operation *operation);
/* Turns the moves that spell the operation's cycle into MOVE_CYCLE. False if there are none. */
bool cycles_fold(Arena *scratch, Operation *operation);

#endif
