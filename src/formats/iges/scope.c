#include "formats/iges/scope.h"

#include <string.h>

#include "base/options.h"
#include "formats/iges/roles.h"
#include "geom/recover.h"
#include "geom/tolerance.h"

Index scope_add_group(Scope *scope, Index parent, const char *name, Colour colour)
{
    if (!colour.is_set && scope->groups.count)
        colour = scope->groups.items[parent].colour;
    return PUSH(scope->reader->file.arena, scope->groups, (Group){{.name = name}, parent, colour});
}

typedef struct {
    Scope *scope;
    Index group;
    const Entity *entity;
    const Matrix *outer;
} Addition;

static Colour colour_in_group(const Addition *addition)
{
    Colour colour = entity_colour(addition->scope->reader, addition->entity);
    return colour.is_set ? colour : addition->scope->groups.items[addition->group].colour;
}

static bool same_text(const char *a, const char *b)
{
    return a && b && strcmp(a, b) == 0;
}

/* What all faces agree on belongs to the part. */
static void adopt_from_faces(Part *part)
{
    const Face *first = &part->brep.faces.items[0];
    bool one_name = true, one_layer = true, one_colour = true;
    for (Index i = 0; i < part->brep.faces.count; i++) {
        const Face *face = &part->brep.faces.items[i];
        one_name &= same_text(face->name, first->name);
        one_layer &= same_text(face->layer, first->layer);
        one_colour &= colour_equals(face->colour, first->colour);
    }
    if (!part->name && one_name)
        part->name = first->name;
    if (!part->layer && one_layer)
        part->layer = first->layer;
    if (one_colour && first->colour.is_set)
        part->colour = first->colour;
}

static void add_part(Scope *scope, Index group, Part part)
{
    Arena *arena = scope->reader->job->arena;
    adopt_from_faces(&part);
    Index index = PUSH(arena, scope->model->parts, part);
    PUSH(arena, scope->groups.items[group].contents.parts, index);
}

/* Some systems list a void as the outer shell. Sewing then nests the shells by where they lie. */
static bool has_true_voids(const Brep *brep)
{
    for (Index i = 1; i < brep->shells.count; i++)
        if (!brep->shells.items[i].is_void)
            return false;
    return true;
}

static void read_solid(Job *job, void *argument)
{
    const Addition *addition = argument;
    IgesReader *reader = addition->scope->reader;
    Part part = {.source = addition->entity->number,
                 .layer = entity_layer(reader, addition->entity),
                 .colour = colour_in_group(addition)};
    part.name = iges_read_brep(reader, addition->entity, addition->outer, &part.brep);
    if (!part.brep.faces.count)
        return;
    if (brep_is_watertight(reader->scratch, &part.brep)) {
        brep_finish(job, &part.brep);
        if (has_true_voids(&part.brep)) {
            add_part(addition->scope, addition->group, part);
            return;
        }
    }
    BrepArray breps = sew_solid(job, &part.brep);
    for (Index i = 0; i < breps.count; i++) {
        part.brep = breps.items[i];
        add_part(addition->scope, addition->group, part);
    }
}

void scope_add_solid(Scope *scope, Index group, const Entity *entity, const Matrix *outer)
{
    read_or_lose(scope->reader, entity, "solid", read_solid, &(Addition){scope, group, entity, outer});
}

static void read_faces(Job *job, void *argument)
{
    (void)job;
    const Addition *addition = argument;
    Scope *scope = addition->scope;
    if (entity_role(addition->entity) == ROLE_SHELL)
        iges_read_brep(scope->reader, addition->entity, addition->outer, &scope->soup);
    else
        iges_read_loose_face(scope->reader, addition->entity, addition->outer, &scope->soup);
}

void scope_add_faces(Scope *scope, Index group, const Entity *entity, const Matrix *outer)
{
    const char *what = entity->type == TYPE_SHELL ? "shell" : "face";
    read_or_lose(scope->reader, entity, what, read_faces, &(Addition){scope, group, entity, outer});
    while (scope->face_groups.count < scope->soup.faces.count) {
        Face *face = &scope->soup.faces.items[PUSH(scope->reader->file.arena, scope->face_groups, group)];
        if (!face->colour.is_set)
            face->colour = scope->groups.items[group].colour;
    }
}

static void add_curve(Job *job, Product *product, Wire wire, const BoundaryPiece *along)
{
    wire.piece = along->piece;
    wire.point = piece_point(along, 0);
    if (piece_rough_length(along) < LENGTH_EPSILON)
        wire.piece.curve = NULL;
    else if (!option_is_set(job, "keep-splines"))
        wire.piece = curve_recover(job->arena, wire.piece, LENGTH_TOLERANCE);
    PUSH(job->arena, product->wires, wire);
}

static void read_wires(Job *job, void *argument)
{
    const Addition *addition = argument;
    IgesReader *reader = addition->scope->reader;
    const Entity *entity = addition->entity;
    Product *product = &addition->scope->groups.items[addition->group].contents;
    Wire wire = {
        .source = entity->number, .layer = entity_layer(reader, entity), .colour = colour_in_group(addition)};
    if (entity_is_curve(entity)) {
        Path path = iges_read_path(reader, entity, addition->outer);
        for (Index i = 0; i < path.count; i++)
            add_curve(job, product, wire, &path.items[i].along);
    } else if (entity->type == TYPE_POINT) {
        wire.point = iges_read_point(reader, entity, addition->outer);
        PUSH(job->arena, product->wires, wire);
    } else {
        Matrix matrix = entity_matrix(reader, entity, addition->outer);
        Fields fields = read_fields(reader, entity);
        Vec3Array points = iges_read_copious_points(reader->scratch, &fields, &matrix);
        for (Index i = 0; i < points.count; i++) {
            wire.point = points.items[i];
            PUSH(job->arena, product->wires, wire);
        }
    }
}

void scope_add_wires(Scope *scope, Index group, const Entity *entity, const Matrix *outer)
{
    read_or_lose(scope->reader, entity, entity_is_curve(entity) ? "curve" : "point", read_wires,
                 &(Addition){scope, group, entity, outer});
}

static Index common_group(const Scope *scope, Index a, Index b)
{
    while (a != b) {
        Index *later = a > b ? &a : &b;
        *later = scope->groups.items[*later].parent;
    }
    return a;
}

/* A shell for each run of faces in one group. Some systems write a solid as a group with a group for each of
 * its shells, so only one that fills an outermost group is no void. */
static void make_shells_of_groups(Scope *scope)
{
    Arena *arena = scope->reader->file.arena;
    Brep *soup = &scope->soup;
    const Index *groups = scope->face_groups.items;
    Index *outermost = NEW(arena, Index, scope->groups.count),
          *sizes = NEW(arena, Index, scope->groups.count);
    for (Index i = 1; i < scope->groups.count; i++) {
        Index parent = scope->groups.items[i].parent;
        outermost[i] = parent ? outermost[parent] : i;
    }
    soup->shells.count = 0;
    for (Index i = 0; i < soup->faces.count; i++) {
        if (i == 0 || groups[i] != groups[i - 1])
            PUSH(scope->reader->job->arena, soup->shells, (Shell){.first_face = i});
        LAST(soup->shells).face_count++;
        sizes[outermost[groups[i]]] += groups[i] != 0;
    }
    for (Index i = 0; i < soup->shells.count; i++) {
        Shell *shell = &soup->shells.items[i];
        shell->is_void = shell->face_count != sizes[outermost[groups[shell->first_face]]];
    }
}

/* Each sewn part goes to the innermost group that holds all its faces. */
static void sew_soup(Scope *scope)
{
    Job *job = scope->reader->job;
    Arena *arena = scope->reader->file.arena;
    const Brep *soup = &scope->soup;
    Map group_by_source = {0};
    for (Index i = 0; i < soup->faces.count; i++)
        *map_slot(arena, &group_by_source, soup->faces.items[i].source) = scope->face_groups.items[i];
    make_shells_of_groups(scope);
    BrepArray breps = sew(job, soup);
    for (Index i = 0; i < breps.count; i++) {
        const Brep *brep = &breps.items[i];
        Index group = map_get(&group_by_source, brep->faces.items[0].source);
        for (Index j = 1; j < brep->faces.count; j++)
            group = common_group(scope, group, map_get(&group_by_source, brep->faces.items[j].source));
        add_part(scope, group, (Part){.source = brep->faces.items[0].source, .brep = *brep});
    }
}

static Index item_count(const Product *product)
{
    return product->parts.count + product->wires.count + product->children.count;
}

static Index add_product(Scope *scope, const Product *product)
{
    Arena *arena = scope->reader->job->arena;
    for (Index i = 0; i < product->parts.count; i++) {
        Part *part = &scope->model->parts.items[product->parts.items[i]];
        if (!part->name)
            part->name = product->parts.count == 1 ? product->name
                                                   : arena_format(arena, "%s %u", product->name, i + 1);
    }
    return PUSH(arena, scope->model->products, *product);
}

Index scope_finish(Scope *scope)
{
    if (scope->soup.faces.count)
        sew_soup(scope);
    Arena *arena = scope->reader->job->arena;
    Group *groups = scope->groups.items;
    /* Counts each group's items, with the groups in it that hold something. */
    Index *sizes = NEW(scope->reader->file.arena, Index, scope->groups.count);
    for (Index i = scope->groups.count; i-- > 0;) {
        sizes[i] += item_count(&groups[i].contents);
        sizes[groups[i].parent] += i > 0 && sizes[i] > 0;
    }
    /* A group that is all that its parent holds takes the parent's place. */
    Index *products = NEW(scope->reader->file.arena, Index, scope->groups.count);
    IndexArray filled = {0};
    for (Index i = 0; i < scope->groups.count; i++) {
        Product *contents = &groups[i].contents;
        const Product *parent = &groups[groups[i].parent].contents;
        bool replaces_parent = i > 0 && sizes[groups[i].parent] == 1;
        if (!sizes[i])
            continue;
        if (!contents->name)
            contents->name =
                replaces_parent ? parent->name : arena_format(arena, "%s %u", parent->name, filled.count);
        if (replaces_parent) {
            products[i] = products[groups[i].parent];
            filled.items[products[i]] = i;
            continue;
        }
        products[i] = PUSH(scope->reader->file.arena, filled, i);
        Usage usage = {scope->model->products.count + products[i], WORLD_FRAME, contents->name};
        if (i > 0)
            PUSH(arena, groups[groups[i].parent].contents.children, usage);
    }
    Index top = filled.count ? scope->model->products.count : NO_INDEX;
    for (Index i = 0; i < filled.count; i++)
        add_product(scope, &groups[filled.items[i]].contents);
    return top;
}
