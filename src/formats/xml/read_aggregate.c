/* Aggregates, from XML to Part 21. Members are elements or words of text. Those of nested aggregates are
 * placed by pos or arraySize, unless each row has an element of its own. */
#include <strings.h>

#include "base/number.h"
#include "formats/xml/reader.h"
#include "p21/p21.h"
#include "p21/token.h"

/* The most members of an array that may be left unset, since each costs output but no input. */
enum { HOLE_LIMIT = 65536 };

typedef struct {
    const XmlNode *node;
    const char *word; /* NULL for an element */
    size_t length;
    const int64_t *position; /* one number for each level, or NULL */
} Member;

typedef struct {
    XmlReader *reader;
    const XmlNode *node;
    ARRAY(Member) members;
    int level_count, depth;
    const int64_t *sizes; /* or NULL */
} Run;

/* NULL unless the text has exactly `count` integers. */
static int64_t *read_numbers(Arena *arena, const char *text, int count)
{
    if (!text)
        return NULL;
    int64_t *numbers = NEW(arena, int64_t, (size_t)count);
    for (int i = 0; i < count; i++)
        if (!(text = number_parse_integer(p21_skip_space(text), &numbers[i])))
            return NULL;
    return *p21_skip_space(text) ? NULL : numbers;
}

static void gather(Run *run)
{
    const XmlTree *tree = run->reader->tree;
    Arena *scratch = run->reader->scratch;
    for (const XmlNode *child = tree_child(tree, run->node); child; child = tree_next(tree, child)) {
        if (child->is_attribute)
            reader_fail(run->reader, child, "an aggregate has no such attribute");
        PUSH(scratch, run->members,
             (Member){child, NULL, 0,
                      read_numbers(scratch, tree_meta(tree, child, META_POS), run->level_count)});
    }
    for (const char *word = tree_text(tree, run->node); *(word = p21_skip_space(word));
         word += LAST(run->members).length)
        PUSH(scratch, run->members, (Member){run->node, word, strcspn(word, " \t\r\n"), NULL});
}

static int compare_positions(const void *a, const void *b, void *user)
{
    const int64_t *first = ((const Member *)a)->position, *second = ((const Member *)b)->position;
    for (int level = 0; level < ((const Run *)user)->level_count; level++)
        if (first[level] != second[level])
            return first[level] < second[level] ? -1 : 1;
    return 0;
}

static void place_by_sizes(Run *run)
{
    uint64_t product = 1;
    for (int level = 0; run->sizes && level < run->level_count; level++)
        if (run->sizes[level] < 0 || __builtin_mul_overflow(product, (uint64_t)run->sizes[level], &product))
            run->sizes = NULL;
    if (!run->sizes || product != run->members.count)
        reader_fail(run->reader, run->node, "its %u members need an arraySize that fits them, or a pos each",
                    run->members.count);
    for (Index i = 0; i < run->members.count; i++) {
        int64_t *position = NEW(run->reader->scratch, int64_t, (size_t)run->level_count), rest = i;
        for (int level = run->level_count; level--; rest /= run->sizes[level])
            position[level] = rest % run->sizes[level];
        run->members.items[i].position = position;
    }
}

static void print_member(const Run *run, const Member *member, const Type *type, int depth)
{
    const char *nil = member->word ? NULL : tree_meta(run->reader->tree, member->node, META_NIL);
    if (member->word)
        print_word(run->reader, member->node, member->word, member->length, type);
    else if (nil && (*nil == 't' || *nil == '1') && !member->node->meta[META_REF] &&
             !member->node->meta[META_HREF])
        sink_char(run->reader->sink, '$');
    else
        print_tagged(run->reader, member->node, type, depth);
}

/* Positions count from 0, unless the last shows that they count from the array's own lower bound. */
static void print_sparse_array(const Run *run, const Type *array)
{
    int64_t size, most, low = 0;
    express_size_range(array, &size, &most);
    size = run->sizes ? run->sizes[0] : size;
    if (run->members.count &&
        (LAST(run->members).position[0] >= size || run->members.items[0].position[0] < 0))
        express_bound(array->low, &low);
    if (size > (int64_t)run->members.count + HOLE_LIMIT)
        reader_fail(run->reader, run->node, "more than the limit of %d of its members are unset", HOLE_LIMIT);
    Index next = 0;
    for (int64_t i = 0; i < size; i++) {
        sink_text(run->reader->sink, i ? "," : "");
        if (next < run->members.count &&
            (uint64_t)run->members.items[next].position[0] == (uint64_t)low + (uint64_t)i)
            print_member(run, &run->members.items[next++], array->base, run->depth + 1);
        else
            sink_char(run->reader->sink, '$');
    }
    if (next < run->members.count)
        reader_fail(run->reader, run->members.items[next].node, "its pos is outside the array, or is taken");
}

static void print_level(const Run *run, const Type *aggregate, int level, Index first, Index end)
{
    const Member *members = run->members.items;
    for (Index i = first, next; i < end; i = next) {
        if (i > first)
            sink_char(run->reader->sink, ',');
        next = i + 1;
        if (level + 1 == run->level_count) {
            print_member(run, &members[i], aggregate->base, run->depth + run->level_count);
            continue;
        }
        while (next < end && members[next].position[level] == members[i].position[level])
            next++;
        sink_char(run->reader->sink, '(');
        print_level(run, aggregate->base, level + 1, i, next);
        sink_char(run->reader->sink, ')');
    }
}

void print_aggregate(XmlReader *reader, const XmlNode *node, const Type *aggregate, int depth)
{
    Run run = {.reader = reader, .node = node, .level_count = 1, .depth = depth};
    const XmlNode *first = tree_child(reader->tree, node);
    bool has_row_elements = first && !strncasecmp(tree_name(reader->tree, first), "Seq-", strlen("Seq-"));
    for (const Type *level = aggregate; !has_row_elements && part28_has_inner_level(level);
         level = level->base)
        run.level_count++;
    run.sizes =
        read_numbers(reader->scratch, tree_meta(reader->tree, node, META_ARRAY_SIZE), run.level_count);
    gather(&run);

    bool is_placed = true;
    for (Index i = 0; i < run.members.count; i++)
        is_placed &= run.members.items[i].position != NULL;
    if (is_placed && run.members.count > 1)
        array_sort(reader->job, run.members.items, run.members.count, sizeof(Member), compare_positions,
                   &run);
    else if (!is_placed && run.level_count > 1)
        place_by_sizes(&run);

    int64_t least, most;
    express_size_range(aggregate, &least, &most);
    sink_char(reader->sink, '(');
    if (is_placed && aggregate->has_optional_members && run.level_count == 1 && (run.sizes || least == most))
        print_sparse_array(&run, aggregate);
    else
        print_level(&run, aggregate, 0, 0, run.members.count);
    sink_char(reader->sink, ')');
}
