#include "express/binding.h"

#include <string.h>

#include "p21/token.h"

/* Far above any combination that a schema allows, and low enough for work that is quadratic in it. */
enum { PARTIAL_LIMIT = 256 };

static bool has_partial(const BoundType *bound, Index count, const Type *entity)
{
    for (Index i = 0; i < count; i++)
        if (bound->partials[i] == entity)
            return true;
    return false;
}

static const char *partials_fault(Arena *arena, const BoundType *bound, Index count)
{
    for (Index i = 0; i < count; i++)
        if (has_partial(bound, i, bound->partials[i]))
            return arena_format(arena, "a complex instance has %s twice", bound->partials[i]->name->text);
    for (Index i = 0; i < bound->shape->entities.count; i++)
        if (!has_partial(bound, count, bound->shape->entities.items[i]))
            return arena_format(arena, "a complex instance lacks its supertype %s",
                                bound->shape->entities.items[i]->name->text);
    return NULL;
}

static void judge_type(Schema *schema, const P21Type *type, BoundType *bound)
{
    if (type->is_complex && (bound->fault = partials_fault(schema->arena, bound, type->partial_count)))
        return;
    bound->fault = shape_fault(schema, bound->shape);
    bound->is_fault_mild = type->is_complex || !bound->partials[0]->entity->is_abstract;
    for (Index i = 1; i < type->partial_count && !bound->fault; i++)
        if (strcmp(type->partials[i - 1], type->partials[i]) > 0)
            bound->fault = "the entities of a complex instance are not in alphabetical order";
}

static BoundType bind_type(Schema *schema, const P21Type *type)
{
    BoundType bound = {.partials = NEW(schema->arena, const Type *, type->partial_count)};
    if (type->partial_count > PARTIAL_LIMIT) {
        bound.fault = arena_format(schema->arena, "a complex instance has more than the limit of %d entities",
                                   PARTIAL_LIMIT);
        return bound;
    }
    const Type *known[PARTIAL_LIMIT];
    Index count = 0;
    for (Index i = 0; i < type->partial_count; i++) {
        const Type *entity = express_find_type(schema, type->partials[i], strlen(type->partials[i]));
        if (entity && entity->entity)
            known[count++] = bound.partials[i] = entity;
        else if (!bound.fault)
            bound.fault = arena_format(schema->arena, "%s is not an entity of the schema", type->partials[i]);
    }
    bound.is_whole = count == type->partial_count;
    if (count)
        bound.shape = express_shape_of_all(schema, known, count);
    if (count && bound.is_whole)
        judge_type(schema, type, &bound);
    return bound;
}

Binding *express_bind(Schema *schema, const P21File *file)
{
    Binding *binding = NEW(schema->arena, Binding, 1);
    *binding =
        (Binding){file, schema, NEW(schema->arena, BoundType, p21_type_count(file)), arena_open(file->job)};
    for (Index i = 0; i < p21_type_count(file); i++)
        binding->types[i] = bind_type(schema, p21_type_at(file, i));
    return binding;
}

Index binding_slots(const Binding *binding, Index instance, Index partial, Index *first)
{
    const BoundType *bound = binding_type(binding, instance);
    *first = 0;
    if (!bound->partials[partial])
        return 0;
    if (!p21_type(binding->file, instance)->is_complex)
        return bound->shape->slots.count;
    const Index *firsts =
        bound->shape->first_slots.items + shape_position(bound->shape, bound->partials[partial]);
    *first = firsts[0];
    return firsts[1] - firsts[0];
}

const Type *binding_typed_as(const Binding *binding, P21Value value)
{
    if (p21_kind(value) != P21_TYPED)
        return NULL;
    const Type *type =
        express_find_type(binding->schema, value.text, (size_t)(p21_skip_keyword(value.text) - value.text));
    return type && type->kind == TYPE_DEFINED ? type : NULL;
}
