/* Walks from the file's top-level entities through groups and subfigures. */
#include "formats/iges/iges.h"

#include <string.h>

#include "formats/iges/instances.h"
#include "formats/iges/roles.h"
#include "formats/iges/scope.h"
#include "geom/tolerance.h"

/* A scale this close to the file's own is a rotation printed with few digits. */
#define SCALE_SLACK 1e-4
/* A record takes at least this many bytes for each field. */
enum { FIELD_BYTES = 2 };
/* What making a product costs, in fields: half of what the shortest instance adds to the budget. */
enum { PRODUCT_COST = 600 };
/* However small the file, this many fields may be read. */
#define LEAST_BUDGET 4e6

typedef struct {
    IgesReader reader;
    Model *model;
    const uint8_t *users;
    Index *visits; /* by entity: the last scope that took it */
    Index scope_count;
    Map definitions; /* from a definition and its scale to its product, plus one; 0 if it is empty */
    Index counts[ROLE_COUNT];
    const Entity *firsts[ROLE_COUNT];
} Walk;

/* Where entities are being added. */
typedef struct {
    Scope *scope;
    Index number, group;
    Matrix matrix;
    bool is_top_level;
} Place;

static void visit(Walk *walk, const Place *place, const Entity *entity);

static Place open_scope(Walk *walk, const char *name, Matrix matrix)
{
    Scope *scope = NEW(walk->reader.file.arena, Scope, 1);
    *scope = (Scope){.reader = &walk->reader, .model = walk->model};
    return (Place){scope, ++walk->scope_count, scope_add_group(scope, 0, name, (Colour){0}), matrix, false};
}

/* `fields` are at the count of the members. */
static void visit_members(Walk *walk, const Place *place, Fields *fields)
{
    nesting_enter(&walk->reader, fields->entity);
    for (Index left = field_count(fields, 1); left > 0; left--) {
        double number = field_real(fields);
        const Entity *member = entity_find(fields->file, fabs(number));
        if (member)
            visit(walk, place, member);
        else if (number != 0)
            job_lose(walk->reader.job, fields->entity->line,
                     "directory entry %u lists the entry %g, which does not exist; export the file again",
                     fields->entity->number, number);
    }
    nesting_leave(&walk->reader);
}

static void visit_group(Walk *walk, const Place *outer, const Entity *entity)
{
    IgesReader *reader = &walk->reader;
    Fields fields = read_fields_in(reader, reader->file.arena, entity), tail = fields;
    Index count = field_count(&tail, 1);
    tail.next += count;
    Place place = *outer;
    place.matrix = entity_matrix(reader, entity, &outer->matrix);
    place.group = scope_add_group(outer->scope, outer->group, iges_read_name(reader, &tail),
                                  entity_colour(reader, entity));
    visit_members(walk, &place, &fields);
}

static Index read_definition(Walk *walk, const Entity *entity, const Matrix *matrix)
{
    IgesReader *reader = &walk->reader;
    budget_spend(reader, entity, PRODUCT_COST);
    Place place = open_scope(walk, arena_format(reader->job->arena, "entry %u", entity->number), *matrix);
    if (entity->type == TYPE_SUBFIGURE) {
        Fields fields = read_fields_in(reader, reader->file.arena, entity);
        fields.next++;
        const char *name = field_text(&fields);
        Group *top = &place.scope->groups.items[0];
        top->contents.name = name ? name : top->contents.name;
        top->colour = entity_colour(reader, entity);
        place.matrix = entity_matrix(reader, entity, matrix);
        visit_members(walk, &place, &fields);
    } else {
        nesting_enter(reader, entity);
        visit(walk, &place, entity);
        nesting_leave(reader);
    }
    return scope_finish(place.scope);
}

/* STEP places a product only by turning and moving it, so each other scale, and a mirror image, is a product
 * of its own. */
static Usage make_usage(Walk *walk, const Placement *placement)
{
    Usage usage = {.placement = WORLD_FRAME, .name = placement->name};
    Transform transform;
    if (!matrix_as_transform(&placement->matrix, &transform)) {
        usage.product = read_definition(walk, placement->definition, &placement->matrix);
        return usage;
    }
    if (!(vec3_length(transform.origin) < COORDINATE_LIMIT))
        entity_fail(&walk->reader.file, placement->definition, "is placed beyond the limit of %g mm",
                    COORDINATE_LIMIT);
    usage.placement =
        (Frame){transform.origin, transform.x, transform.y, vec3_cross(transform.x, transform.y)};
    double unit = walk->reader.file.scale;
    Matrix rest = matrix_scaling(fabs(transform.scale / unit - 1) < SCALE_SLACK ? unit : transform.scale);
    if (transform_mirrors(&transform))
        rest.z.z = -rest.z.z;
    float rounded_scale = (float)rest.z.z;
    uint64_t key = hash_mix(placement->definition->number, hash_bytes(&rounded_scale, sizeof rounded_scale));
    Index known = map_get(&walk->definitions, key);
    if (known == NO_INDEX) {
        known = read_definition(walk, placement->definition, &rest) + 1;
        *map_slot(walk->reader.file.arena, &walk->definitions, key) = known;
    }
    usage.product = known - 1;
    return usage;
}

static void add_usage(Walk *walk, const Place *place, const Placement *placement)
{
    Usage usage = make_usage(walk, placement);
    if (usage.product == NO_INDEX)
        return;
    if (!usage.name)
        usage.name = walk->model->products.items[usage.product].name;
    PUSH(walk->reader.job->arena, place->scope->groups.items[place->group].contents.children, usage);
}

typedef struct {
    IgesReader *reader;
    const Entity *entity;
    const Matrix *outer;
    PlacementArray placements;
} Instances;

static void read_instances(Job *job, void *argument)
{
    (void)job;
    Instances *instances = argument;
    instances->placements = iges_read_placements(instances->reader, instances->entity, instances->outer);
}

static void visit_instances(Walk *walk, const Place *place, const Entity *entity)
{
    Instances instances = {&walk->reader, entity, &place->matrix, {0}};
    read_or_lose(&walk->reader, entity, "instance", read_instances, &instances);
    for (Index i = 0; i < instances.placements.count; i++)
        add_usage(walk, place, &instances.placements.items[i]);
}

static Role role_here(const Walk *walk, const Place *place, const Entity *entity)
{
    uint8_t users = walk->users[entity - walk->reader.file.entities.items];
    Role role = entity_role(entity);
    bool is_whole = role == ROLE_SOLID || role == ROLE_GROUP || role == ROLE_INSTANCE;
    if ((users & USED_BY_GEOMETRY && !is_whole) || (users & USED_BY_SUBFIGURE && place->is_top_level))
        return ROLE_NONE;
    bool is_wire = role == ROLE_CURVE || role == ROLE_POINTS;
    if (role != ROLE_NONE && (users & USED_BY_DRAWING || (is_wire && entity->use == USE_ANNOTATION)))
        return ROLE_ANNOTATION;
    return is_wire && entity->use == USE_PARAMETRIC ? ROLE_NONE : role;
}

static void visit(Walk *walk, const Place *place, const Entity *entity)
{
    Index *last_visit = &walk->visits[entity - walk->reader.file.entities.items];
    if (*last_visit == place->number)
        return;
    *last_visit = place->number;
    arena_reset(walk->reader.scratch);
    Role role = role_here(walk, place, entity);
    if (!walk->counts[role]++)
        walk->firsts[role] = entity;
    if (role == ROLE_SOLID)
        scope_add_solid(place->scope, place->group, entity, &place->matrix);
    else if (role == ROLE_SHELL || role == ROLE_FACE)
        scope_add_faces(place->scope, place->group, entity, &place->matrix);
    else if (role == ROLE_CURVE || role == ROLE_POINTS)
        scope_add_wires(place->scope, place->group, entity, &place->matrix);
    else if (role == ROLE_GROUP)
        visit_group(walk, place, entity);
    else if (role == ROLE_INSTANCE)
        visit_instances(walk, place, entity);
}

/* A dependent curve or bare surface may belong to an entity that is not read. Faces and solids stand by
 * themselves, whatever their flag says. */
static bool stands_alone(const Entity *entity)
{
    Role role = entity_role(entity);
    bool is_part_of_others = role == ROLE_CURVE || role == ROLE_POINTS || entity_is_surface(entity);
    return !is_part_of_others || !entity->is_dependent;
}

static Index read_top_level(Walk *walk)
{
    const IgesFile *file = &walk->reader.file;
    Place place = open_scope(walk, file->product_name, matrix_scaling(file->scale));
    place.is_top_level = true;
    for (Index i = 0; i < file->entities.count; i++) {
        if (!(walk->users[i] & USED_BY_GROUP) && stands_alone(&file->entities.items[i]))
            visit(walk, &place, &file->entities.items[i]);
        job_progress(file->job, "reading", (double)i / file->entities.count);
    }
    /* Groups that list each other are no one's members. */
    for (Index i = 0; i < file->entities.count; i++)
        if (!walk->visits[i] && entity_role(&file->entities.items[i]) == ROLE_GROUP)
            visit(walk, &place, &file->entities.items[i]);
    /* A library of subfigures, with nothing else to show. */
    bool is_library = !walk->model->parts.count && !place.scope->soup.faces.count &&
                      !walk->counts[ROLE_INSTANCE] && !walk->counts[ROLE_CURVE];
    for (Index i = 0; is_library && i < file->entities.count; i++)
        if (file->entities.items[i].type == TYPE_SUBFIGURE && !(walk->users[i] & USED_BY_SUBFIGURE)) {
            add_usage(walk, &place, &(Placement){&file->entities.items[i], place.matrix, NULL});
            walk->counts[ROLE_SUBFIGURE] = 0;
        }
    return scope_finish(place.scope);
}

/* What cannot be read is the end if nothing else could be, and otherwise a loss. */
static void report_unread(const Walk *walk, Role role, const char *what, const char *advice)
{
    Job *job = walk->reader.job;
    const Entity *first = walk->firsts[role];
    if (!first)
        return;
    const char *text = arena_format(walk->reader.file.arena, "directory entry %u (type %d) is %s; %s",
                                    first->number, first->type, what, advice);
    if (!walk->model->parts.count)
        job_fail(job, first->line, "%s", text);
    job_lose(job, first->line, "%s", text);
}

static void report(const Walk *walk)
{
    const IgesReader *reader = &walk->reader;
    const Index *counts = walk->counts;
    job_note(reader->job,
             "read %u entities from %s, in units of %g mm: solids %u, shells %u, loose faces %u, curves %u, "
             "points %u, groups %u, instances %u",
             reader->file.entities.count,
             reader->file.system_name ? reader->file.system_name : "an unnamed system", reader->file.scale,
             counts[ROLE_SOLID], counts[ROLE_SHELL], counts[ROLE_FACE], counts[ROLE_CURVE],
             counts[ROLE_POINTS], counts[ROLE_GROUP], counts[ROLE_INSTANCE]);
    if (reader->lifted_faces || reader->bridged_faces)
        job_note(reader->job,
                 "repaired: faces bounded anew from their parameter curves %u, faces with a gap bridged %u",
                 reader->lifted_faces, reader->bridged_faces);
    if (counts[ROLE_ANNOTATION] || counts[ROLE_ENDLESS_SURFACE] || counts[ROLE_SUBFIGURE])
        job_note(reader->job, "skipped: annotation %u, surfaces without bounds %u, unused subfigures %u",
                 counts[ROLE_ANNOTATION], counts[ROLE_ENDLESS_SURFACE], counts[ROLE_SUBFIGURE]);
    const Entity *unknown = walk->firsts[ROLE_UNKNOWN];
    if (unknown)
        job_warn(reader->job, unknown->line,
                 "skipped %u entities of types that are not read, such as directory entry %u (type %d)",
                 counts[ROLE_UNKNOWN], unknown->number, unknown->type);
    report_unread(walk, ROLE_CSG, "constructive solid geometry (CSG), which has no faces",
                  "export the model as a B-rep solid (type 186), as trimmed surfaces, or as STEP");
    report_unread(walk, ROLE_EXTERNAL, "a reference to another file, which is not followed",
                  "export the assembly as one file, or convert each part's file");
}

void iges_read(Job *job, Input input, Model *model)
{
    Arena *arena = arena_open(job);
    Walk *walk = NEW(arena, Walk, 1);
    walk->model = model;
    IgesReader *reader = &walk->reader;
    *reader = (IgesReader){.file = {.job = job, .arena = arena},
                           .job = job,
                           .scratch = arena_open(job),
                           .budget = LEAST_BUDGET + (double)input.size / FIELD_BYTES * IGES_EXPANSION_LIMIT};
    iges_file_open(&reader->file, input);
    model->format = FORMAT_IGES;
    model->schema = "IGES";
    model->millimetres_per_unit = reader->file.unit;
    iges_read_level_names(reader);
    walk->users = iges_find_users(reader);
    walk->visits = NEW(arena, Index, reader->file.entities.count);
    Index top = read_top_level(walk);
    report(walk);
    if (top == NO_INDEX)
        job_fail(job, 0, "the file holds no geometry that can be read%s; export the model itself",
                 walk->counts[ROLE_ANNOTATION] ? ", only annotation" : "");
    arena_close(reader->scratch);
    arena_close(arena);
}
