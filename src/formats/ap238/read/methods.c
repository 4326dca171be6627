#include <string.h>
#include <strings.h>

#include "formats/ap224/mapping/supplement.h"
#include "formats/ap238/read/reader.h"
#include "formats/step/representation.h"

P21Record method_record(const P21File *file, Index method)
{
    return p21_own(file, method, "ACTION_METHOD", 0);
}

typedef struct {
    Index method;
    double position;
} Related;

static int compare_positions(const void *a, const void *b, void *user)
{
    (void)user;
    double first = ((const Related *)a)->position, second = ((const Related *)b)->position;
    return (first > second) - (first < second);
}

IndexArray methods_related(PlanReader *reader, Index method, const char *entity)
{
    IndexArray links = {0};
    if (method != NO_INDEX)
        append_users(reader->step, method, entity, 2, &links);
    Related *related = NEW(reader->scratch, Related, links.count);
    for (Index i = 0; i < links.count; i++) {
        P21Record link = p21_partial(reader->file, links.items[i], entity);
        related[i] = (Related){p21_ref(&link, 3), p21_has(&link, 4) ? p21_real(&link, 4) : 0};
    }
    array_sort(reader->step->job, related, links.count, sizeof *related, compare_positions, NULL);
    for (Index i = 0; i < links.count; i++)
        links.items[i] = related[i].method;
    return links;
}

Index method_related(PlanReader *reader, Index method, const char *entity)
{
    IndexArray related = methods_related(reader, method, entity);
    return related.count ? related.items[0] : NO_INDEX;
}

IndexArray method_representations(PlanReader *reader, Index method, const char *name)
{
    IndexArray links = {0};
    if (method == NO_INDEX)
        return links;
    P21Instances properties = p21_users(reader->file, method, "ACTION_PROPERTY");
    for (Index i = 0; i < properties.count; i++) {
        P21Record property = p21_partial(reader->file, properties.items[i], "ACTION_PROPERTY");
        if (p21_string_is(&property, 0, name))
            append_users(reader->step, properties.items[i], "ACTION_PROPERTY_REPRESENTATION", 2, &links);
    }
    for (Index i = 0; i < links.count; i++) {
        P21Record link = p21_partial(reader->file, links.items[i], "ACTION_PROPERTY_REPRESENTATION");
        links.items[i] = p21_ref(&link, 3);
    }
    return links;
}

Aspect method_property(PlanReader *reader, Index method, const char *name)
{
    Aspect values = aspect_make(ENTITY_SHAPE_ASPECT, "", NULL);
    IndexArray representations = method_representations(reader, method, name);
    for (Index i = 0; i < representations.count; i++)
        read_representation(reader->step, representations.items[i], NO_INDEX, &values);
    return values;
}

const Property *method_value(PlanReader *reader, Index method, const char *name)
{
    return method_property(reader, method, name).parameters.items;
}

bool method_says(PlanReader *reader, Index method, const char *name, const char *text)
{
    const Property *value = method_value(reader, method, name);
    return value && value->text && strcasecmp(value->text, text) == 0;
}

Aspect method_supplement(PlanReader *reader, Index method, const char *name)
{
    Aspect values = aspect_make(ENTITY_SHAPE_ASPECT, "", NULL);
    if (reader->is_own)
        values.parameters = method_property(reader, method, name).supplement;
    return values;
}

Index toolpath_curve(PlanReader *reader, Index toolpath, const char *name, Index *representation)
{
    IndexArray representations = method_representations(reader, toolpath, name);
    if (!representations.count)
        return NO_INDEX;
    *representation = representations.items[0];
    P21Record record = step_representation(reader->file, *representation);
    P21List items = p21_list(&record, 1);
    P21Value curve;
    return p21_next(&items, &curve) ? p21_as_ref(curve) : NO_INDEX;
}

IndexArray executable_elements(PlanReader *reader, Index executable)
{
    if (p21_is(reader->file, executable, "MACHINING_WORKPLAN"))
        return methods_related(reader, executable, "MACHINING_PROCESS_SEQUENCE_RELATIONSHIP");
    if (!p21_is(reader->file, executable, "MACHINING_PROCESS_EXECUTABLE"))
        return (IndexArray){0};
    P21Record record = method_record(reader->file, executable);
    if (p21_string_is(&record, 1, "non-sequential"))
        return methods_related(reader, executable, "MACHINING_PROCESS_BODY_RELATIONSHIP");
    IndexArray branches = methods_related(reader, executable, "MACHINING_PROCESS_BRANCH_RELATIONSHIP");
    for (Index i = 0; i < branches.count && p21_string_is(&record, 1, "selective"); i++)
        if (!method_says(reader, branches.items[i], "enabled", "disabled"))
            return (IndexArray){branches.items + i, 1, 1};
    return (IndexArray){0};
}
