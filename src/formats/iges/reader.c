/* Limits, matrices, and the names, colours and levels that any entity may have. */
#include "formats/iges/reader.h"

#include <string.h>

#include "base/text.h"

enum { PROPERTY_LEVEL_NAME = 3, PROPERTY_NAME = 15 };
/* What reading any entity costs, in fields. */
enum { ENTITY_COST = 16 };
/* Matrices that are printed with four digits are this far from a rotation. */
#define MATRIX_TOLERANCE 1e-3

void budget_spend(IgesReader *reader, const Entity *entity, double fields)
{
    reader->budget -= fields + ENTITY_COST;
    if (reader->budget < 0)
        entity_fail(&reader->file, entity,
                    "takes the model past the limit of %d times the file's size, through entities that are "
                    "used over and "
                    "over; export it with subfigures, or in parts",
                    IGES_EXPANSION_LIMIT);
}

Fields read_fields_in(IgesReader *reader, Arena *arena, const Entity *entity)
{
    Fields fields = fields_read(arena, &reader->file, entity);
    budget_spend(reader, entity, fields.values.count);
    return fields;
}

Fields read_fields(IgesReader *reader, const Entity *entity)
{
    return read_fields_in(reader, reader->scratch, entity);
}

void nesting_enter(IgesReader *reader, const Entity *entity)
{
    if (++reader->depth > IGES_NESTING_LIMIT)
        entity_fail(&reader->file, entity, "is defined by itself, or nested past the limit of %d",
                    IGES_NESTING_LIMIT);
}

void nesting_leave(IgesReader *reader)
{
    reader->depth--;
}

bool read_or_lose(IgesReader *reader, const Entity *entity, const char *what, JobWork *work, void *argument)
{
    Job *job = reader->job;
    int depth = reader->depth;
    if (job_try(job, work, argument))
        return true;
    if (job->failure.is_fatal || reader->budget < 0)
        job_rethrow(job);
    reader->depth = depth;
    char cause[JOB_MESSAGE_SIZE];
    memcpy(cause, job->failure.text, sizeof cause);
    job_lose(job, job->failure.line ? job->failure.line : entity->line,
             "the %s of directory entry %u is lost: %s; repair it in the CAD system, or export STEP", what,
             entity->number, cause);
    return false;
}

Matrix matrix_compose(const Matrix *outer, const Matrix *inner)
{
    return (Matrix){matrix_point(outer, inner->origin), matrix_direction(outer, inner->x),
                    matrix_direction(outer, inner->y), matrix_direction(outer, inner->z)};
}

bool matrix_as_transform(const Matrix *matrix, Transform *transform)
{
    double scale = vec3_length(matrix->x);
    if (!(scale > 0 && isfinite(scale)))
        return false;
    Vec3 x = vec3_unit(matrix->x), y = vec3_unit(vec3_reject(matrix->y, x));
    Vec3 z = vec3_scale(vec3_cross(x, y), matrix_mirrors(matrix) ? -1 : 1);
    *transform = (Transform){matrix->origin, x, y, z, scale};
    return vec3_distance(vec3_scale(y, scale), matrix->y) + vec3_distance(vec3_scale(z, scale), matrix->z) <
           MATRIX_TOLERANCE * scale;
}

static const Entity *matrix_of(const IgesReader *reader, const Entity *entity)
{
    const Entity *matrix = entity_find(&reader->file, fabs((double)entity->matrix));
    if (entity->matrix && !matrix)
        entity_fail(&reader->file, entity, "points to the matrix %d, which does not exist", entity->matrix);
    return matrix;
}

Matrix iges_read_matrix(IgesReader *reader, const Entity *matrix, const Matrix *outer)
{
    if (!matrix)
        return *outer;
    if (matrix->type != TYPE_MATRIX)
        entity_fail(&reader->file, matrix, "is used as a matrix");
    Fields fields = read_fields(reader, matrix);
    Vec3 rows[3];
    double shift[3];
    for (int i = 0; i < 3; i++) {
        rows[i].x = field_real_or(&fields, i == 0);
        rows[i].y = field_real_or(&fields, i == 1);
        rows[i].z = field_real_or(&fields, i == 2);
        shift[i] = field_real(&fields);
    }
    Matrix own = {{shift[0], shift[1], shift[2]},
                  {rows[0].x, rows[1].x, rows[2].x},
                  {rows[0].y, rows[1].y, rows[2].y},
                  {rows[0].z, rows[1].z, rows[2].z}};
    nesting_enter(reader, matrix);
    Matrix around = entity_matrix(reader, matrix, outer);
    nesting_leave(reader);
    return matrix_compose(&around, &own);
}

Matrix entity_matrix(IgesReader *reader, const Entity *entity, const Matrix *outer)
{
    return iges_read_matrix(reader, matrix_of(reader, entity), outer);
}

/* The fields of a colour or a property, which nothing should fail for. */
static bool read_optional(IgesReader *reader, const Entity *entity, int type, Fields *fields)
{
    if (!entity || entity->type != type || entity->first_card == NO_INDEX)
        return false;
    *fields = read_fields(reader, entity);
    fields->entity = NULL;
    return true;
}

Colour entity_colour(IgesReader *reader, const Entity *entity)
{
    static const Colour NUMBERED[] = {{false, 0, 0, 0}, {true, 0, 0, 0}, {true, 1, 0, 0},
                                      {true, 0, 1, 0},  {true, 0, 0, 1}, {true, 1, 1, 0},
                                      {true, 1, 0, 1},  {true, 0, 1, 1}, {true, 1, 1, 1}};
    if (entity->colour >= 0)
        return NUMBERED[(size_t)entity->colour < COUNT_OF(NUMBERED) ? entity->colour : 0];
    Fields fields;
    if (!read_optional(reader, entity_find(&reader->file, -entity->colour), TYPE_COLOUR, &fields))
        return NUMBERED[0];
    Vec3 percent = field_point(&fields);
    return (Colour){true, clamp(percent.x / 100, 0, 1), clamp(percent.y / 100, 0, 1),
                    clamp(percent.z / 100, 0, 1)};
}

void iges_read_level_names(IgesReader *reader)
{
    for (Index i = 0; i < reader->file.entities.count; i++) {
        const Entity *entity = &reader->file.entities.items[i];
        Fields fields;
        if (entity->form != PROPERTY_LEVEL_NAME || !read_optional(reader, entity, TYPE_PROPERTY, &fields))
            continue;
        fields.next++;
        int level = field_integer(&fields);
        const char *name = field_text(&fields);
        if (name && level > 0)
            *map_slot(reader->file.arena, &reader->level_names, (uint64_t)level) =
                PUSH(reader->file.arena, reader->layers, name);
    }
}

const char *entity_layer(IgesReader *reader, const Entity *entity)
{
    int level = entity->level;
    Fields list;
    if (level < 0 && read_optional(reader, entity_find(&reader->file, -level), TYPE_PROPERTY, &list)) {
        list.next++;
        level = field_integer(&list);
    }
    if (level <= 0)
        return NULL;
    Index *name = map_slot(reader->file.arena, &reader->level_names, (uint64_t)level);
    if (*name == NO_INDEX)
        *name = PUSH(reader->file.arena, reader->layers, arena_format(reader->job->arena, "%d", level));
    return reader->layers.items[*name];
}

const char *iges_read_name_property(IgesReader *reader, Fields *fields)
{
    Fields tail = *fields;
    tail.entity = NULL;
    int associativities = field_integer(&tail);
    if (associativities < 0 || (Index)associativities > tail.values.count)
        return NULL;
    tail.next += (Index)associativities;
    for (int left = field_integer(&tail); left > 0 && tail.next < tail.values.count; left--) {
        const Entity *property = entity_find(&reader->file, field_real(&tail));
        Fields name;
        if (property && property->form == PROPERTY_NAME &&
            read_optional(reader, property, TYPE_PROPERTY, &name)) {
            name.next++;
            return field_text(&name);
        }
    }
    return NULL;
}

const char *iges_read_name(IgesReader *reader, Fields *fields)
{
    const char *name = iges_read_name_property(reader, fields);
    if (name)
        return name;
    const char *label = fields->entity->label + strspn(fields->entity->label, " ");
    size_t length = strlen(label);
    while (length && label[length - 1] == ' ')
        length--;
    /* Some writers fill every field with a zero. */
    if (strspn(label, "0") == length)
        return NULL;
    return text_to_utf8(reader->job->arena, label, length, reader->file.encoding);
}
