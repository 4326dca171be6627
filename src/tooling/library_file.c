/* From a user's file to tools: what each entry is, what it must state, and what may be left out. */
#include <string.h>

#include "base/map.h"
#include "base/options.h"
#include "base/sink.h"
#include "base/text.h"
#include "tooling/entry.h"
#include "tooling/library.h"
#include "tooling/words.h"

enum { MOST_LIBRARY_BYTES = 8 << 20 };
/* A library with no units whose every size is below this could well be in inches. */
static const double DOUBTFUL_SIZE = 3;
static const double LEAST_SIZE = 0.01;

/* Shapes that would be taken for a plainer tool, and then cut what that one does not. */
static const char FOREIGN_SHAPES[] =
    "taper*|dovetail|lollipop|corner round*|radius mill|thread mill*|center drill|centre drill|step drill|"
    "form mill|engrav*|left hand|lh|probe|knurl*";

/* The first match wins. */
static const struct {
    ToolKind kind;
    const char *words;
} KINDS[] = {
    {TOOL_BALL_MILL, "ball*"},
    {TOOL_FACE_MILL, "face mill|shell mill"},
    {TOOL_CHAMFER_MILL, "chamfer*"},
    {TOOL_T_SLOT_MILL, "t slot*|woodruff|key seat"},
    {TOOL_SPOT_DRILL, "spot drill|spotting|spot"},
    {TOOL_COUNTERSINK, "counter sink|csk"},
    {TOOL_REAMER, "ream*"},
    {TOOL_BORING_HEAD, "boring head"},
    {TOOL_END_MILL, "end mill*|slot drill|bull*|flat mill|em"},
    {TOOL_DRILL, "drill*"},
    {TOOL_TAP, "tap"},
    {TOOL_THREAD_MILL, "threading"},
    {TOOL_GROOVING, "groov*|parting|cut off"},
    {TOOL_BORING_BAR, "boring"},
    {TOOL_TURNING, "turning"},
};

typedef struct {
    Job *job;
    Tooling *tooling;
    double unit;         /* of lengths that name none */
    double largest_bare; /* of the diameters and widths that name none */
    Map lines_by_number;
} Reading;

typedef struct {
    uint64_t line;
    double value[FIELD_COUNT]; /* 0 where absent */
} Sizes;

static bool kind_of(const char *text, ToolKind *kind)
{
    if (tool_kind_named(text, kind))
        return true;
    if (words_hold(text, FOREIGN_SHAPES))
        return false;
    for (Index i = 0; i < COUNT_OF(KINDS); i++)
        if (words_hold(text, KINDS[i].words)) {
            *kind = KINDS[i].kind;
            return true;
        }
    return false;
}

static Sizes read_sizes(Reading *reading, const Entry *entry)
{
    Sizes sizes = {.line = entry->line};
    for (Field field = FIELD_FLUTES; field < FIELD_COUNT; field++) {
        double unit = reading->unit;
        sizes.value[field] = entry_number(reading->job, entry, field, &unit);
        if (unit > 0 && (field == FIELD_DIAMETER || field == FIELD_LEAST_BORE))
            reading->largest_bare = max2(reading->largest_bare, sizes.value[field]);
    }
    if (sizes.value[FIELD_TPI] >= 1)
        sizes.value[FIELD_PITCH] = INCH / sizes.value[FIELD_TPI];
    return sizes;
}

/* The field that the tool cannot do without and lacks, or FIELD_COUNT. */
static Field missing_field(const Sizes *sizes, ToolKind kind, LatheSide side)
{
    const bool is_needed[FIELD_COUNT] = {
        [FIELD_DIAMETER] = kind < TOOL_THREAD_MILL,
        [FIELD_TIP_ANGLE] = kind == TOOL_CHAMFER_MILL || kind == TOOL_COUNTERSINK,
        [FIELD_FLUTE_LENGTH] = kind == TOOL_T_SLOT_MILL,
        [FIELD_NECK_DIAMETER] = kind == TOOL_T_SLOT_MILL,
        [FIELD_PITCH] = kind == TOOL_TAP,
        [FIELD_CORNER_RADIUS] = kind == TOOL_TURNING || kind == TOOL_BORING_BAR,
        [FIELD_LEAST_BORE] = kind >= TOOL_THREAD_MILL && side == SIDE_INNER,
        [FIELD_WIDTH] = kind == TOOL_GROOVING,
    };
    Field field = 0;
    while (field < FIELD_COUNT && !(is_needed[field] && sizes->value[field] < LEAST_SIZE))
        field++;
    return field;
}

static void require(Job *job, const Sizes *sizes, bool holds, const char *rule)
{
    if (!holds)
        job_fail(job, sizes->line, "%s; correct this tool", rule);
}

static double or_else(double value, double usual)
{
    return value >= LEAST_SIZE ? value : usual;
}

static void add_rotating(const Reading *reading, Tool tool, const Sizes *sizes)
{
    Job *job = reading->job;
    const double *value = sizes->value;
    ToolKind kind = tool.kind;
    bool is_pointed = kind == TOOL_DRILL || kind == TOOL_SPOT_DRILL || kind == TOOL_CHAMFER_MILL ||
                      kind == TOOL_COUNTERSINK;
    tool.diameter = value[FIELD_DIAMETER];
    if (is_pointed) {
        tool.tip_angle = or_else(value[FIELD_TIP_ANGLE], kind == TOOL_DRILL ? 118 : 90) * DEGREE;
        tool.tip_diameter = value[FIELD_TIP_DIAMETER];
        require(job, sizes, tool.tip_angle >= 10 * DEGREE && tool.tip_angle <= PI,
                "a tip angle must lie between 10 and 180 degrees");
        require(job, sizes, tool.tip_diameter < tool.diameter, "the tip must be narrower than the tool");
    } else {
        tool.corner_radius = kind == TOOL_BALL_MILL ? tool.diameter / 2 : value[FIELD_CORNER_RADIUS];
        require(job, sizes, tool.corner_radius <= tool.diameter / 2 + 1e-9,
                "a corner radius cannot be more than half the diameter");
    }
    double usual_flute = (kind == TOOL_DRILL || kind == TOOL_REAMER ? 5
                          : kind == TOOL_FACE_MILL                  ? 0.1
                                                                    : 2) *
                         tool.diameter;
    tool.flute_length = or_else(value[FIELD_FLUTE_LENGTH], usual_flute);
    tool.reach =
        or_else(value[FIELD_REACH], tool.flute_length + (kind == TOOL_T_SLOT_MILL ? tool.diameter : 0));
    tool.flute_length = min2(tool.flute_length, tool.reach);
    if (kind == TOOL_T_SLOT_MILL || kind == TOOL_BORING_HEAD)
        tool.neck_diameter = kind == TOOL_T_SLOT_MILL ? value[FIELD_NECK_DIAMETER]
                                                      : or_else(value[FIELD_LEAST_BORE], tool.diameter);
    require(job, sizes, tool.neck_diameter <= tool.diameter,
            "the neck or least bore cannot exceed the diameter");
    tool.pitch = kind == TOOL_TAP ? value[FIELD_PITCH] : 0;
    tool.flutes = value[FIELD_FLUTES] >= 1 ? (unsigned)value[FIELD_FLUTES] : kind == TOOL_BORING_HEAD ? 1 : 2;
    if (!tool.name)
        tool.name = arena_format(job->arena, "%g mm %s", tool.diameter, tool_kind_name(kind));
    PUSH(job->arena, reading->tooling->tools, tool);
}

static void add_insert(const Reading *reading, Tool tool, LatheSide side, const Sizes *sizes)
{
    Job *job = reading->job;
    const double *value = sizes->value;
    tool.diameter = side == SIDE_OUTER ? 0 : value[FIELD_LEAST_BORE];
    tool.corner_radius = value[FIELD_CORNER_RADIUS];
    tool.flute_length = value[FIELD_FLUTE_LENGTH];
    tool.reach = value[FIELD_REACH];
    tool.tip_angle = tool.kind == TOOL_THREAD_MILL ? value[FIELD_TIP_ANGLE] * DEGREE : 0;
    double insert = value[FIELD_INSERT_ANGLE], lead = value[FIELD_LEAD_ANGLE];
    if (tool.kind == TOOL_TURNING || tool.kind == TOOL_BORING_BAR) {
        if ((lead > 0 && lead < 90) || or_else(insert, 55) + or_else(lead, 95) > 180) {
            job_warn(job, sizes->line, "this insert cannot cut a square shoulder, so it is left out");
            return;
        }
        require(job, sizes, lead <= 120 && or_else(insert, 80) >= 10 && or_else(insert, 80) + lead <= 180,
                "the lead angle must be at most 120 degrees, and the insert angle at least 10");
    }
    require(job, sizes, tool.tip_angle < 150 * DEGREE, "a thread's angle must be less than 150 degrees");
    require(job, sizes, tool.kind != TOOL_GROOVING || 2 * tool.corner_radius <= value[FIELD_WIDTH],
            "a corner radius cannot be more than half the width");
    require(job, sizes,
            side != SIDE_INNER || max2(value[FIELD_DEPTH], 2 * tool.corner_radius) < 0.6 * tool.diameter,
            "the depth or the nose is too large for the least bore");
    library_add_lathe_tool(
        job->arena, reading->tooling,
        (LatheTool){tool, side, insert * DEGREE, lead * DEGREE, value[FIELD_WIDTH], value[FIELD_DEPTH]});
}

static LatheSide side_of(Job *job, const Entry *entry, const char *description, ToolKind kind)
{
    const char *side = entry->text[FIELD_SIDE];
    const char *text = side ? side : description;
    if (kind == TOOL_BORING_BAR || words_hold(text, "inner|inside|internal|id"))
        return SIDE_INNER;
    if (kind == TOOL_GROOVING && words_hold(text, "face"))
        return SIDE_FACE;
    if (side && kind >= TOOL_THREAD_MILL && !words_hold(side, "outer|outside|external|od"))
        job_fail(job, entry->line, "the side '%.40s' is not known; write outer, inner or face", side);
    return SIDE_OUTER;
}

static unsigned claim_number(Reading *reading, const Entry *entry)
{
    Job *job = reading->job;
    double unit = 1, number = entry_number(job, entry, FIELD_NUMBER, &unit);
    if (number != floor(number))
        job_fail(job, entry->line, "the tool number %g is not a whole number; correct it", number);
    Index *line = map_slot(job->arena, &reading->lines_by_number, (uint64_t)number);
    if (number > 0 && *line != NO_INDEX)
        job_fail(job, entry->line, "tool %g is also on line %u; give each tool its own number", number,
                 *line);
    *line = (Index)entry->line;
    return (unsigned)number;
}

static void add_entry(Reading *reading, const Entry *entry)
{
    Job *job = reading->job;
    const char *name = entry->text[FIELD_NAME], *material = entry->text[FIELD_MATERIAL];
    const char *description = entry->text[FIELD_KIND] ? entry->text[FIELD_KIND] : name ? name : "";
    Tool tool = {.name = name ? arena_text(job->arena, name, strlen(name)) : NULL};
    if (!kind_of(description, &tool.kind)) {
        job_warn(job, entry->line,
                 "'%.60s' names no kind of tool that can be planned for, so it is left out; "
                 "stepsmith-tools(5) lists the kinds",
                 description);
        return;
    }
    tool.number = claim_number(reading, entry);
    LatheSide side = side_of(job, entry, description, tool.kind);
    if (tool.kind == TOOL_TURNING && side == SIDE_INNER)
        tool.kind = TOOL_BORING_BAR;
    const char *substance = material ? material : name ? name : "";
    tool.is_carbide = words_hold(substance, "carbide|vhm|hm") ||
                      (tool.kind >= TOOL_THREAD_MILL && !material && !words_hold(substance, "hss"));
    if (material && !tool.is_carbide && !words_hold(material, "hss*|steel|cobalt"))
        job_warn(job, entry->line,
                 "the material '%.40s' is neither carbide nor HSS, so the tool is run as HSS", material);
    Sizes sizes = read_sizes(reading, entry);
    Field missing = missing_field(&sizes, tool.kind, side);
    if (missing != FIELD_COUNT)
        job_warn(job, entry->line, "this %s has no %s, so it is left out; state it",
                 tool_kind_name(tool.kind), field_name(missing));
    else if (tool.kind >= TOOL_THREAD_MILL)
        add_insert(reading, tool, side, &sizes);
    else
        add_rotating(reading, tool, &sizes);
}

/* Tools without a number get ones that the library does not use. */
static void give_number(const Reading *reading, Tool *tool, unsigned *last_given)
{
    while (!tool->number)
        if (map_get(&reading->lines_by_number, ++*last_given) == NO_INDEX)
            tool->number = *last_given;
}

void library_check_size(Job *job, uint64_t size)
{
    if (size > MOST_LIBRARY_BYTES)
        job_fail(job, 0, "the tool library is past the limit of %d MB; split it", MOST_LIBRARY_BYTES >> 20);
}

/* Terminated UTF-8 with line feeds. */
static const char *decode(Job *job, Arena *arena, Input input)
{
    library_check_size(job, input.size);
    if (memchr(input.bytes, '\0', input.size))
        job_fail(job, 0, "this tool library is not text; save it as CSV");
    size_t size = 0;
    for (size_t i = 0; i < input.size; i++)
        if (input.bytes[i] != '\r' || input.bytes[i + 1] != '\n')
            input.bytes[size++] = (char)(strchr("\r\x1A", input.bytes[i]) ? '\n' : input.bytes[i]);
    if (utf8_is_valid(input.bytes, size))
        return arena_text(arena, input.bytes, size);
    /* Line by line, so that one stray byte does not spoil the names that are sound. */
    const char *encoding = text_choose_encoding(job, input.bytes, size);
    Sink *text = sink_open_memory(arena);
    for (const char *line = input.bytes, *end = line + size, *next; line < end; line = next) {
        const char *feed = memchr(line, '\n', (size_t)(end - line));
        next = feed ? feed + 1 : end;
        sink_text(text, text_to_utf8(arena, line, (size_t)(next - line), encoding));
    }
    return sink_kept_text(text);
}

void library_read(Job *job, Input input, Tooling *tooling)
{
    Arena *scratch = arena_open(job);
    const char *text = decode(job, scratch, input);
    EntryArray entries =
        is_tool_table(text) ? tool_table_entries(job, scratch, text) : tool_csv_entries(job, scratch, text);
    Reading reading = {job, tooling, .unit = option_choice(job, "tool-units") ? INCH : 1};
    for (Index i = 0; i < entries.count; i++)
        add_entry(&reading, &entries.items[i]);
    arena_close(scratch);

    if (!tooling->tools.count && !tooling->lathe_tools.count)
        job_fail(job, 0, "the library has no tool that can be used; see stepsmith-tools(5)");
    if (reading.largest_bare > 0 && reading.largest_bare <= DOUBTFUL_SIZE &&
        !option_is_set(job, "tool-units"))
        job_fail(job, 0,
                 "the library names no unit, and its largest diameter, %g, could be in either; add "
                 "--tool-units mm or --tool-units inch",
                 reading.largest_bare);
    unsigned last_given = 0;
    for (Index i = 0; i < tooling->tools.count; i++)
        give_number(&reading, &tooling->tools.items[i], &last_given);
    for (Index i = 0; i < tooling->lathe_tools.count; i++)
        give_number(&reading, &tooling->lathe_tools.items[i].tool, &last_given);
}
