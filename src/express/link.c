/* Ties a schema's declarations together, and refuses what later stages could loop on. */
#include "express/parser.h"

NO_RETURN static void fail_type(const Parser *parser, const Type *type, const char *fault)
{
    job_fail(parser->job, type->line, "%s %s", type->name->text, fault);
}

static void apply_aliases(Parser *parser)
{
    for (Index i = 0; i < parser->aliases.count; i++) {
        Name *alias = parser->aliases.items[i].alias;
        const Name *original = parser->aliases.items[i].original;
        if (!alias->algorithm)
            alias->algorithm = original->algorithm;
        if (!alias->constant)
            alias->constant = original->constant;
        if (!original->type || (alias->type && alias->type->kind != TYPE_UNDECLARED))
            continue;
        /* What was declared in terms of the alias reaches the original through it. */
        if (alias->type) {
            alias->type->kind = TYPE_DEFINED;
            alias->type->base = original->type;
        }
        alias->type = original->type;
    }
}

static const char long_form_advice[] = "give the long form of the schema, or all its parts in one file";

/* Published schemas have such slips, and the rest of them is still of use. */
static void leave_open(const Parser *parser, Type *type)
{
    job_warn(parser->job, type->line, "%s is not declared, so its values are not checked; %s",
             type->name->text, long_form_advice);
    type->kind = TYPE_DEFINED;
    type->base = NEW(parser->arena, Type, 1);
    type->base->kind = TYPE_GENERIC;
}

NO_RETURN static void fail_nesting(const Parser *parser, const Type *type, const char *fault)
{
    job_fail(parser->job, type->line, "%s %s past the limit of %d", type->name->text, fault,
             EXPRESS_NESTING_LIMIT);
}

static void check_definition(const Parser *parser, const Type *type)
{
    int depth = 0;
    for (const Type *base = type; base; base = base->base)
        if (++depth > EXPRESS_NESTING_LIMIT)
            fail_nesting(parser, type, "is defined by itself, or through a chain of types");
}

static Type *as_entity(const Parser *parser, const Type *type)
{
    const Type *entity = express_underlying(type);
    if (entity->kind == TYPE_UNDECLARED)
        job_fail(parser->job, type->line, "%s is not declared; %s", entity->name->text, long_form_advice);
    if (entity->kind != TYPE_ENTITY)
        job_fail(parser->job, type->line, "%s stands where an entity belongs",
                 express_type_text(parser->arena, type));
    return parser->schema->types.items[entity->index];
}

/* The number of generations from the entity up. `heights` remembers them. */
static int check_ancestry(const Parser *parser, const Type *type, int *heights, int depth)
{
    if (!heights[type->index] && depth <= EXPRESS_NESTING_LIMIT) {
        TypeArray supertypes = type->entity->supertypes;
        int tallest = 0;
        for (Index i = 0; i < supertypes.count; i++) {
            supertypes.items[i] = as_entity(parser, supertypes.items[i]);
            int height = check_ancestry(parser, supertypes.items[i], heights, depth + 1);
            tallest = height > tallest ? height : tallest;
        }
        heights[type->index] = tallest + 1;
    }
    if (depth + heights[type->index] > EXPRESS_NESTING_LIMIT)
        fail_nesting(parser, type, "is its own supertype, or has generations of them");
    return heights[type->index];
}

/* Looks in the entity, then in its supertypes. Those whose mark is `search` have been looked in. */
static Attribute *find_declaration(const Type *type, const Name *name, Index *marks, Index search)
{
    if (marks[type->index] == search)
        return NULL;
    marks[type->index] = search;
    Entity *entity = type->entity;
    for (Index i = 0; i < entity->attributes.count; i++)
        if (entity->attributes.items[i].name == name)
            return &entity->attributes.items[i];
    Attribute *found = NULL;
    for (Index i = 0; i < entity->supertypes.count && !found; i++)
        found = find_declaration(entity->supertypes.items[i], name, marks, search);
    return found;
}

typedef struct {
    const Parser *parser;
    Index *marks, searches;
} Linker;

static const Attribute *find_root(Linker *linker, const Attribute *user, const Type *entity, const Name *name)
{
    for (int depth = 0; depth < EXPRESS_NESTING_LIMIT; depth++) {
        const Attribute *found =
            find_declaration(as_entity(linker->parser, entity), name, linker->marks, ++linker->searches);
        if (!found)
            break;
        if (!found->supertype)
            return found;
        entity = found->supertype;
        name = found->old_name;
    }
    job_fail(linker->parser->job, user->owner->line,
             "%s.%s refers to the attribute %s, which is not declared", user->owner->name->text,
             user->name->text, name->text);
}

static void link_attributes(Linker *linker, const Entity *entity)
{
    for (Index i = 0; i < entity->attributes.count; i++) {
        Attribute *attribute = &entity->attributes.items[i];
        attribute->root = attribute->supertype
                              ? find_root(linker, attribute, attribute->supertype, attribute->old_name)
                              : attribute;
        if (attribute->kind == ATTRIBUTE_INVERSE)
            attribute->inverse_of =
                find_root(linker, attribute, attribute->inverse_owner, attribute->inverse_name);
    }
}

static Type *extended_choice(const Parser *parser, const Type *choice)
{
    Type *base = choice->based_on;
    while (base && base->kind == TYPE_DEFINED)
        base = base->base;
    if (base && base->kind != choice->kind)
        fail_type(parser, choice->based_on, "is extended by a type of another kind");
    return base;
}

static void copy_choice(Arena *arena, Type *to, const Type *from, Index position)
{
    if (to->kind == TYPE_SELECT)
        PUSH(arena, to->members, from->members.items[position]);
    else
        PUSH(arena, to->items, from->items.items[position]);
}

/* A choice has what it extends and what extends it, but not what its siblings add. */
static void extend_choices(const Parser *parser)
{
    TypeArray types = parser->schema->types;
    for (Index i = 0; i < types.count; i++) {
        Type *choice = types.items[i]->base;
        if (!choice || !choice->based_on)
            continue;
        int depth = 0;
        for (Type *base = extended_choice(parser, choice); base; base = extended_choice(parser, base)) {
            if (++depth > EXPRESS_NESTING_LIMIT || base == choice)
                fail_nesting(parser, types.items[i], "is based on itself, or on a chain of types");
            for (Index k = 0; k < base->own_count; k++)
                copy_choice(parser->arena, choice, base, k);
            for (Index k = 0; k < choice->own_count; k++)
                copy_choice(parser->arena, base, choice, k);
        }
    }
}

static void apply_constraint(const Parser *parser, const SubtypeConstraint *constraint)
{
    Entity *entity = as_entity(parser, constraint->entity)->entity;
    entity->is_abstract |= constraint->says.is_abstract;
    for (Index i = 0; i < constraint->says.constraints.count; i++)
        PUSH(parser->arena, entity->constraints, constraint->says.constraints.items[i]);
    for (Index i = 0; i < constraint->says.coverings.count; i++)
        PUSH(parser->arena, entity->coverings, constraint->says.coverings.items[i]);
}

void express_link(Parser *parser)
{
    TypeArray types = parser->schema->types;
    apply_aliases(parser);
    for (Index i = 0; i < types.count; i++)
        check_definition(parser, types.items[i]);
    int *heights = NEW(parser->arena, int, types.count);
    for (Index i = 0; i < types.count; i++)
        if (types.items[i]->entity)
            check_ancestry(parser, types.items[i], heights, 0);
    Linker linker = {parser, NEW(parser->arena, Index, types.count), 0};
    for (Index i = 0; i < types.count; i++)
        if (types.items[i]->entity)
            link_attributes(&linker, types.items[i]->entity);
    for (Index i = 0; i < types.count; i++)
        if (types.items[i]->kind == TYPE_UNDECLARED)
            leave_open(parser, types.items[i]);
    extend_choices(parser);
    for (Index i = 0; i < parser->constraints.count; i++)
        apply_constraint(parser, &parser->constraints.items[i]);
}
