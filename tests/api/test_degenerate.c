/* Extreme and degenerate numbers in each kind of input: every writer ends, and none meets a NaN or an
 * infinity. STEPSMITH_SEEDS="FIRST COUNT" runs other seeds. An input that fails is kept in the current
 * folder. */
#include "support.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "base/input.h"

enum { SEED_COUNT = 4, MOST_CHANGES = 3, HANG_SECONDS = 60 };
enum { EXIT_READ, EXIT_REFUSED = 10, EXIT_NOT_FINITE };

typedef ssm_status Writer(ssm_document *document, ssm_output *output);

/* ---- Spoiling a file ---- */

typedef struct {
    const char *start;
    size_t length;
} Number;

typedef ARRAY(Number) Numbers;

/* Whole numbers are mostly references, which other tests spoil. */
static Numbers find_numbers(Arena *arena, const char *text, bool with_whole)
{
    Numbers numbers = {0};
    for (const char *at = text; *at;) {
        char *end = (char *)at;
        if (isdigit((unsigned char)at[*at == '-']))
            strtod(at, &end);
        size_t length = (size_t)(end - at);
        if (length && (memchr(at, '.', length) || (with_whole && strchr(",; \n", *end))))
            PUSH(arena, numbers, (Number){at, length});
        at += length ? length : 1;
    }
    return numbers;
}

/* Sizes, feeds and speeds are few among the coordinates, so they get half of the changes. */
static Index choose_number(const Numbers *numbers, const char *text, Random *random)
{
    Index chosen = random_below(random, numbers->count);
    for (Index tries = random_below(random, 2) ? 1000 : 0; tries > 0; tries--) {
        const char *start = numbers->items[chosen].start;
        if (start - text > 8 && memcmp(start - 8, "MEASURE(", 8) == 0)
            break;
        chosen = random_below(random, numbers->count);
    }
    return chosen;
}

static bool is_same(Number a, Number b)
{
    return a.length == b.length && memcmp(a.start, b.start, a.length) == 0;
}

/* One number changes; or a few in a row, as a whole point or direction; or all that are equal, which moves a
 * whole face and keeps the solid closed. */
static const char *spoil(Arena *arena, const char *text, bool with_whole, Random *random)
{
    static const char *const EXTREMES[] = {"0.",      "0.",     "-1.",    "1.E-320", "1.E-300",
                                           "1.E-160", "1.E-12", "1.E-7",  "1.E-4",   "1.E6",
                                           "1.E11",   "-5.E11", "1.E150", "1.E160",  "1.E308",
                                           "-1.E308", "1.E999", "90.",    "180.",    "3.14159265358979"};
    Numbers numbers = find_numbers(arena, text, with_whole);
    if (!numbers.count)
        return text;
    Index chosen = choose_number(&numbers, text, random), reach = random_below(random, 4);
    Number old = numbers.items[chosen], before = numbers.items[chosen ? chosen - 1 : 0];
    Index kind = random_below(random, 8);
    const char *value =
        kind == 0   ? arena_text(arena, before.start, before.length)
        : kind == 1 ? arena_format(arena, "-%.*s", (int)old.length, old.start) + 2 * (*old.start == '-')
                    : EXTREMES[random_below(random, COUNT_OF(EXTREMES))];
    Sink *result = sink_open_memory(arena);
    for (Index i = 0; i < numbers.count; i++)
        if (reach ? i >= chosen && i < chosen + reach : is_same(numbers.items[i], old)) {
            sink_bytes(result, text, (size_t)(numbers.items[i].start - text));
            sink_text(result, value);
            text = numbers.items[i].start + numbers.items[i].length;
        }
    sink_text(result, text);
    return sink_kept_text(result);
}

/* ---- Running every writer ---- */

/* The page's meshes are base64. */
static bool is_in_word(char c)
{
    return isalnum((unsigned char)c) || c == '+' || c == '/' || c == '=';
}

/* As printf spells them, or as they convert to integers. In G-code they would follow a capital. */
static const char *find_not_finite(const char *text)
{
    static const char *const WORDS[] = {"nan", "inf", "NAN", "INF", "9223372036854775808", "-2147483648"};
    for (size_t i = 0; i < COUNT_OF(WORDS); i++)
        for (const char *at = text; (at = strstr(at, WORDS[i])); at++)
            if (!is_in_word(at[strlen(WORDS[i])]) && (at == text || !islower((unsigned char)at[-1])))
                return at - text > 60 ? at - 60 : text;
    return NULL;
}

static void require_finite(const char *text)
{
    const char *place = strstr(text, "not a finite number; check");
    place = place ? place : find_not_finite(text);
    if (!place)
        return;
    fprintf(stderr, "%.160s\n", place);
    _exit(EXIT_NOT_FINITE);
}

static void take_message(const ssm_message *message, void *user)
{
    (void)user;
    require_finite(message->text);
}

static int take_bytes(const void *bytes, size_t size, void *sink)
{
    sink_bytes(sink, bytes, size);
    return 0;
}

static ssm_context *open_context(const char *const *switches)
{
    ssm_context *context = ssm_context_new();
    ssm_on_message(context, take_message, NULL);
    ssm_set_option(context, "threads", "1");
    for (; *switches; switches++)
        ssm_set_option(context, *switches, NULL);
    return context;
}

/* NULL if the writer refused. */
static const char *written(Job *job, ssm_context *context, ssm_document *document, Writer *write)
{
    Sink *sink = sink_open_memory(job->arena);
    ssm_output *output;
    assert_int_equal(ssm_output_open_handler(context, take_bytes, sink, &output), SSM_OK);
    ssm_status status = write(document, output);
    ssm_output_commit(output);
    const char *text = sink_kept_text(sink);
    require_finite(text);
    return status == SSM_FAILED ? NULL : text;
}

static ssm_document *read_text(ssm_context *context, const char *text)
{
    ssm_document *document;
    ssm_read_memory(context, "sample", text, strlen(text), &document);
    return document;
}

/* Whether the input was taken. */
static bool run_writers(Job *job, const char *text, const char *tools)
{
    static Writer *const WRITERS[] = {ssm_write_step,  ssm_write_feature_report, ssm_write_ap224,
                                      ssm_write_ap238, ssm_write_plan_report,    ssm_write_nc,
                                      ssm_write_html};
    ssm_context *context = open_context((const char *const[]){"json", "topology", "splines", NULL});
    if (tools)
        ssm_set_option(context, "tools", tools);
    ssm_document *document = read_text(context, text);
    if (!document || (tools && ssm_plan(document) == SSM_FAILED))
        return false;
    for (size_t i = 0; i < COUNT_OF(WRITERS); i++)
        if (!written(job, context, document, WRITERS[i]))
            document = read_text(context, text);
    ssm_set_option(context, "svg", NULL);
    written(job, context, document, ssm_write_html);
    return true;
}

static void save(const char *path, const char *text)
{
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    assert_int_equal(fclose(file), 0);
}

static void run_check(Job *job, const char *path)
{
    ssm_context *context = open_context((const char *const[]){"all", NULL});
    Sink *sink = sink_open_memory(job->arena);
    ssm_output *output;
    assert_int_equal(ssm_output_open_handler(context, take_bytes, sink, &output), SSM_OK);
    ssm_check(context, path, output);
    ssm_output_commit(output);
    require_finite(sink_kept_text(sink));
}

/* In a process of its own, so that a crash or a hang names its input. With `part`, the text is a tool
 * library. */
static int run_trial(Job *job, const char *path, const char *text, const char *part)
{
    save(path, text);
    pid_t child = fork();
    if (child == 0) {
        setrlimit(RLIMIT_CPU, &(struct rlimit){HANG_SECONDS, HANG_SECONDS});
        if (!part)
            run_check(job, path);
        _exit(run_writers(job, part ? part : text, part ? path : NULL) ? EXIT_READ : EXIT_REFUSED);
    }
    int status;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

/* Gives how many of the spoilt files were read. */
static Index try_spoilt(Job *job, const char *name, const char *sound, const char *part)
{
    const char *seeds = getenv("STEPSMITH_SEEDS");
    char *rest = NULL;
    unsigned long first = seeds ? strtoul(seeds, &rest, 10) : 0,
                  count = seeds ? strtoul(rest, NULL, 10) : SEED_COUNT;
    Index read = 0, failed = 0;
    Arena *scratch = arena_open(job);
    for (unsigned long seed = first; seed < first + count; seed++) {
        Random random = {hash_mix(seed, hash_bytes(name, strlen(name)))};
        const char *text = sound, *path = arena_format(scratch, "degenerate-%lu-%s", seed, name);
        for (Index left = 1 + random_below(&random, part ? 1 : MOST_CHANGES); left > 0; left--)
            text = spoil(scratch, text, part != NULL, &random);
        int code = run_trial(job, path, text, part);
        read += code == EXIT_READ;
        if (code == EXIT_READ || code == EXIT_REFUSED) {
            unlink(path);
        } else {
            print_error("%s ends with %d\n", path, code);
            failed++;
        }
        arena_reset(scratch);
    }
    print_message("%s: %u of %lu were read\n", name, read, count);
    assert_int_equal(failed, 0);
    return read;
}

/* ---- The samples ---- */

static const char *load(Job *job, const char *name)
{
    return input_load(job, job->arena, test_path(job, name)).bytes;
}

static const char *converted(Job *job, const char *name, Writer *write)
{
    ssm_context *context = ssm_context_new();
    ssm_document *document = read_text(context, load(job, name));
    const char *text = written(job, context, document, write);
    assert_non_null(text);
    ssm_document_free(document);
    ssm_context_free(context);
    return text;
}

/* A plan as another system's, whose times and clearances the reader works out. */
static const char *disowned(Job *job, const char *name)
{
    const char *text = converted(job, name, ssm_write_ap238);
    char *version = strstr(text, "format version");
    assert_non_null(version);
    *version = 'x';
    return text;
}

static void the_search_finds_them(Job *job)
{
    assert_non_null(find_not_finite(arena_format(job->arena, "G1 X%.3f\n", HUGE_VAL)));
    assert_non_null(find_not_finite(arena_format(job->arena, "[%g]", NAN)));
    assert_null(find_not_finite("infeed, tenant"));
}

static void step(Job *job)
{
    Index read = try_spoilt(job, "block.stp", load(job, "data/one-hole-block.stp"), NULL);
    read += try_spoilt(job, "shaft.stp", load(job, "data/three-shoulder-shaft.stp"), NULL);
    read += try_spoilt(job, "knob.stp", load(job, "turning/data/knob.stp.gz"), NULL);
    read += try_spoilt(job, "saddle.stp", load(job, "report/saddle.stp"), NULL);
    assert_true(read > 0);
}

static void iges(Job *job)
{
    Index read = try_spoilt(job, "solid.igs", load(job, "iges/data/block-brep.igs.gz"), NULL);
    read += try_spoilt(job, "faces.igs", load(job, "iges/data/block-faces.igs.gz"), NULL);
    read += try_spoilt(job, "entities.igs", load(job, "iges/data/every-entity.igs"), NULL);
    assert_true(read > 0);
}

static void ap224(Job *job)
{
    Index read =
        try_spoilt(job, "block.224", converted(job, "data/one-hole-block.stp", ssm_write_ap224), NULL);
    read +=
        try_spoilt(job, "shaft.224", converted(job, "data/three-shoulder-shaft.stp", ssm_write_ap224), NULL);
    read += try_spoilt(job, "kinds.224", load(job, "ap224/data/format-1.224.gz"), NULL);
    assert_true(read > 0);
}

static void ap238(Job *job)
{
    Index read =
        try_spoilt(job, "block.238", converted(job, "data/one-hole-block.stp", ssm_write_ap238), NULL);
    read +=
        try_spoilt(job, "shaft.238", converted(job, "data/three-shoulder-shaft.stp", ssm_write_ap238), NULL);
    read += try_spoilt(job, "foreign.238", disowned(job, "data/three-hole-plate.stp"), NULL);
    read += try_spoilt(job, "foreign-shaft.238", disowned(job, "data/grooved-shaft.stp"), NULL);
    read += try_spoilt(job, "kinds.238", load(job, "ap238/data/format-1.238.gz"), NULL);
    assert_true(read > 0);
}

static void tool_libraries(Job *job)
{
    const char *block = load(job, "data/one-hole-block.stp"), *shaft = load(job, "data/grooved-shaft.stp");
    Index read = try_spoilt(job, "mill.csv", load(job, "tooling/shop.csv"), block);
    read += try_spoilt(job, "lathe.csv", load(job, "tooling/shop.csv"), shaft);
    read += try_spoilt(job, "lathe.tbl", load(job, "tooling/shop.tbl"), shaft);
    assert_true(read > 0);
}

int main(void)
{
    setenv("SOURCE_DATE_EPOCH", "0", 1);
    const struct CMUnitTest tests[] = {
        job_test(the_search_finds_them), job_test(step), job_test(iges), job_test(ap224), job_test(ap238),
        job_test(tool_libraries)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
