/* Tools, feeds, speeds and coolant. */
#include <stdlib.h>
#include <string.h>

#include "formats/ap238/read/reader.h"
#include "formats/step/names.h"
#include "formats/step/representation.h"
#include "geom/tolerance.h"

enum { MOST_TOOL_NUMBER = 99999999, SECONDS_PER_MINUTE = 60 };

static Aspect read_tool_body(PlanReader *reader, Index tool)
{
    Aspect body = aspect_make(ENTITY_SHAPE_ASPECT, "", NULL);
    IndexArray properties = {0}, links = {0};
    append_users(reader->step, tool, "RESOURCE_PROPERTY", 2, &properties);
    for (Index i = 0; i < properties.count; i++) {
        P21Record property = p21_partial(reader->file, properties.items[i], "RESOURCE_PROPERTY");
        if (p21_string_is(&property, 0, "tool body"))
            append_users(reader->step, properties.items[i], "RESOURCE_PROPERTY_REPRESENTATION", 2, &links);
    }
    for (Index i = 0; i < links.count; i++) {
        P21Record link = p21_partial(reader->file, links.items[i], "RESOURCE_PROPERTY_REPRESENTATION");
        read_representation(reader->step, p21_ref(&link, 3), NO_INDEX, &body);
    }
    return body;
}

/* The number in an identifier such as "7" or "T7"; else 0. */
static unsigned tool_number(const char *id)
{
    id += *id == 'T' || *id == 't';
    unsigned long number = *id && !id[strspn(id, "0123456789")] ? strtoul(id, NULL, 10) : 0;
    return number <= MOST_TOOL_NUMBER ? (unsigned)number : 0;
}

static Tool read_tool(PlanReader *reader, Index instance)
{
    P21Record record = p21_own(reader->file, instance, "ACTION_RESOURCE", 0);
    const char *id = step_label(reader->arena, &record, 0),
               *description = read_word(reader->scratch, &record, 1);
    Aspect body = read_tool_body(reader, instance);
    Tool tool;
    if (!tool_from_body(reader->arena, description, &body.parameters, &tool)) {
        Index kind = p21_optional_ref(&record, 3);
        P21Record type = kind == NO_INDEX ? record : p21_record(reader->file, kind);
        tool.kind = p21_string_is(&type, 0, "turning cutting tool") ? TOOL_TURNING : TOOL_END_MILL;
        p21_warn(reader->file, instance, "Stepsmith has no tool of the kind '%s', so it is listed as %s",
                 description, tool_kind_name(tool.kind));
    }
    tool.number = tool_number(id);
    if (!tool.name && !tool.number && *id)
        tool.name = id;
    return tool;
}

void tools_read(PlanReader *reader)
{
    Plan *plan = reader->plan;
    P21Instances tools = p21_all(reader->file, "MACHINING_TOOL");
    Map taken = {0};
    for (Index i = 0; i < tools.count; i++) {
        Tool tool = read_tool(reader, tools.items[i]);
        *map_slot(reader->scratch, &taken, tool.number) = i;
        *map_slot(reader->scratch, &reader->tool_by_instance, tools.items[i]) =
            PUSH(reader->arena, plan->tools, tool);
    }
    unsigned next = 1;
    for (Index i = 0; i < plan->tools.count; i++) {
        while (map_get(&taken, next) != NO_INDEX)
            next++;
        if (!plan->tools.items[i].number)
            plan->tools.items[i].number = next++;
    }
}

Index tool_of(PlanReader *reader, Index operation)
{
    P21Instances tools = p21_users(reader->file, operation, "MACHINING_TOOL");
    if (tools.count != 1)
        p21_fail(reader->file, operation, "an operation needs one tool, and %u name this one", tools.count);
    return map_get(&reader->tool_by_instance, tools.items[0]);
}

typedef struct {
    double millimetres, minutes; /* the size of the unit's length and of its time */
} RateUnit;

static RateUnit read_rate_unit(PlanReader *reader, Index unit)
{
    const P21File *file = reader->file;
    if (p21_is(file, unit, "CONTEXT_DEPENDENT_UNIT")) {
        P21Record record = p21_own(file, unit, "CONTEXT_DEPENDENT_UNIT", 1);
        const char *name = read_word(reader->scratch, &record, 0);
        return (RateUnit){strstr(name, "inch") ? INCH : 1,
                          strstr(name, "second") ? 1.0 / SECONDS_PER_MINUTE : 1};
    }
    if (step_unit(file, unit).quantity == QUANTITY_LENGTH)
        return (RateUnit){step_unit(file, unit).value, 1};
    if (!p21_is(file, unit, "DERIVED_UNIT") && !p21_is(file, unit, "VELOCITY_UNIT") &&
        !p21_is(file, unit, "FREQUENCY_UNIT"))
        step_fail_type(file, unit, "the unit of a feed or a speed");
    RateUnit size = {1, 1};
    P21Record record = p21_own(file, unit, "DERIVED_UNIT", 0);
    P21List elements = p21_list(&record, 0);
    for (P21Value next; p21_next(&elements, &next);) {
        P21Record element = p21_partial(file, p21_as_ref(next), "DERIVED_UNIT_ELEMENT");
        Index named = p21_ref(&element, 0);
        Measure factor = step_unit(file, named);
        if (factor.quantity == QUANTITY_LENGTH)
            size.millimetres = factor.value;
        else if (p21_is(file, named, "TIME_UNIT") || p21_is(file, named, "SI_UNIT"))
            size.minutes =
                factor.quantity == QUANTITY_OTHER ? factor.value / SECONDS_PER_MINUTE : size.minutes;
    }
    return size;
}

/* Which parts of its unit count for each rate. Published files give a feed per turn a unit per second. */
static const struct {
    const char *name;
    bool has_length, has_time;
    size_t offset;
} RATES[] = {
    {"feed speed", true, true, offsetof(StatedTechnology, technology.feed)},
    {"feed per revolution", true, false, offsetof(StatedTechnology, technology.feed_per_turn)},
    {"feed per tooth", true, false, offsetof(StatedTechnology, feed_per_tooth)},
    {"rotational speed", false, true, offsetof(StatedTechnology, technology.speed)},
    {"maximum rotational speed", false, true, offsetof(StatedTechnology, technology.speed)},
    {"surface speed", true, true, offsetof(StatedTechnology, technology.surface_speed)},
};

static void read_rate(PlanReader *reader, Index item, StatedTechnology *stated)
{
    Property value;
    if (!read_value(reader->step, item, &value) || value.kind == PROPERTY_TEXT)
        return;
    P21Record measure = p21_own(reader->file, item, "MEASURE_WITH_UNIT", 1);
    for (size_t i = 0; i < COUNT_OF(RATES); i++) {
        if (strcmp(RATES[i].name, value.name) != 0)
            continue;
        RateUnit unit = read_rate_unit(reader, p21_ref(&measure, 1));
        double rate = p21_real(&measure, 0) * (RATES[i].has_length ? unit.millimetres : 1) /
                      (RATES[i].has_time ? unit.minutes : 1);
        if (!(fabs(rate) < COORDINATE_LIMIT))
            p21_fail(reader->file, item, "no machine reaches this rate; check its unit");
        if (strcmp(value.name, "rotational speed") == 0 || strcmp(value.name, "surface speed") == 0)
            stated->is_counter_clockwise |= rate > 0;
        rate = fabs(rate) < SMALLEST_MEASURE ? 0 : fabs(rate);
        memcpy((char *)stated + RATES[i].offset, &rate, sizeof rate);
    }
}

static void read_rates(PlanReader *reader, Index technology, const char *property, StatedTechnology *stated)
{
    IndexArray representations = method_representations(reader, technology, property);
    for (Index i = 0; i < representations.count; i++) {
        P21Record record = step_representation(reader->file, representations.items[i]);
        P21List items = p21_list(&record, 1);
        for (P21Value next; p21_next(&items, &next);)
            read_rate(reader, p21_as_ref(next), stated);
    }
}

static StatedTechnology read_once(PlanReader *reader, Index technology)
{
    Index known = map_get(&reader->technology_by_instance, technology);
    if (known != NO_INDEX)
        return reader->technologies.items[known];
    P21Record record = method_record(reader->file, technology);
    StatedTechnology stated = {.is_turning = p21_string_is(&record, 1, "turning")};
    read_rates(reader, technology, "spindle", &stated);
    read_rates(reader, technology, "feedrate", &stated);
    stated.technology.surface_speed /= 1000;
    stated.is_synchronized =
        method_says(reader, technology, "synchronize spindle with z feed", "synchronized") ||
        method_says(reader, technology, "synchronize spindle with feed", "synchronized");
    *map_slot(reader->scratch, &reader->technology_by_instance, technology) =
        PUSH(reader->scratch, reader->technologies, stated);
    return stated;
}

/* A right-hand tool that ran counter-clockwise would only rub, so such a file means the usual way. */
static bool runs_reversed(PlanReader *reader, Index instance, const StatedTechnology *stated,
                          const Tool *tool)
{
    if (!stated->is_counter_clockwise || reader->is_own || tool->is_left_hand)
        return stated->is_counter_clockwise;
    if (!reader->has_warned_of_spindle)
        p21_warn(reader->file, instance,
                 "a positive speed means counter-clockwise, but the tool is not left-handed, so the spindle "
                 "is taken to turn clockwise");
    reader->has_warned_of_spindle = true;
    return false;
}

StatedTechnology technology_read(PlanReader *reader, Index instance, const Tool *tool)
{
    if (instance == NO_INDEX)
        return (StatedTechnology){0};
    StatedTechnology stated = read_once(reader, instance);
    Technology *technology = &stated.technology;
    technology->is_reversed = runs_reversed(reader, instance, &stated, tool);
    if (!stated.is_turning && technology->surface_speed > 0 && tool->diameter > 0) {
        double speed = 1000 * technology->surface_speed / (PI * tool->diameter);
        technology->speed = technology->speed > 0 ? min2(speed, technology->speed) : speed;
        technology->surface_speed = 0;
    }
    if (technology->feed == 0)
        technology->feed =
            (stated.feed_per_tooth * tool->flutes + technology->feed_per_turn) * technology->speed;
    return stated;
}

Coolant coolant_read(PlanReader *reader, Index functions)
{
    if (method_says(reader, functions, "coolant", "coolant on"))
        return method_says(reader, functions, "coolant type", "mist") ? COOLANT_MIST : COOLANT_FLOOD;
    return method_says(reader, functions, "mist", "mist on") ? COOLANT_MIST : COOLANT_OFF;
}

double dwell_read(PlanReader *reader, Index operation)
{
    IndexArray representations = method_representations(reader, operation, "dwell time bottom");
    if (!representations.count)
        return 0;
    P21Record record = step_representation(reader->file, representations.items[0]);
    P21List items = p21_list(&record, 1);
    Property value;
    for (P21Value next; p21_next(&items, &next);)
        if (read_value(reader->step, p21_as_ref(next), &value) && value.kind == PROPERTY_NUMBER) {
            P21Record measure = p21_own(reader->file, p21_as_ref(next), "MEASURE_WITH_UNIT", 1);
            return clamp(value.value * step_unit(reader->file, p21_ref(&measure, 1)).value, 0,
                         COORDINATE_LIMIT);
        }
    return 0;
}
