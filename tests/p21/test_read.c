#include "support.h"

#include "p21/scanner.h"
#include "p21/vector.h"
#include "p21/writer.h"

static const char head[] =
    "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('config_control_design { 1 0 }'));\nENDSEC;\n";

static const P21File *read_text(Job *job, const char *text)
{
    Input input = input_from_memory(job, job->arena, "test.stp", text, strlen(text));
    return p21_read(job->arena, input);
}

/* The data begins on line 6. */
static char *wrap(Job *job, const char *data)
{
    return arena_format(job->arena, "%sDATA;\n%s\nENDSEC;\nEND-ISO-10303-21;\n", head, data);
}

static const char sample[] =
    "#7=crtpnt('it''s \\X2\\00e4\\X0\\;',(1.5,-2,LENGTH_MEASURE(3.E1)));\n"
    "#3 = ( A ( #7 , /* it's #9; */ .t. ) B(((#7,#3),(#18446744073709551615)),$) );\n"
    "#18446744073709551615=B(*,.MILLI.,\"0F\");";

static void assert_is_sample(Job *job, const P21File *file)
{
    assert_string_equal(p21_schema(file), "CONFIG_CONTROL_DESIGN");
    assert_int_equal(p21_count(file), 3);
    P21Record point = p21_partial(file, p21_find(file, 7), "CARTESIAN_POINT");
    assert_string_equal(p21_string(job->arena, &point, 0), "it's ä;");
    double xyz[3];
    assert_int_equal(p21_as_coordinates(p21_arg(&point, 1), xyz, 3), 3);
    assert_true(xyz[0] == 1.5 && xyz[1] == -2 && xyz[2] == 30);

    assert_string_equal(p21_name(file, 1), "A+B");
    P21Record a = p21_partial(file, 1, "A"), b = p21_own(file, 1, "B", 5), last = p21_own(file, 2, "B", 1);
    assert_int_equal(p21_ref_to(&a, 0, "CARTESIAN_POINT"), 0);
    assert_true(p21_bool(&a, 1));
    IndexArray refs = p21_refs(job->arena, &b, 0);
    assert_int_equal(refs.count, 3);
    assert_int_equal(refs.items[2], 2);
    assert_int_equal(p21_optional_ref(&b, 1), NO_INDEX);
    assert_true(p21_enum_is(&last, 0, "MILLI") && !p21_enum_is(&last, 0, "MILL"));

    assert_int_equal(p21_all(file, "B").count, 2);
    assert_int_equal(p21_users(file, 0, "B").count, 1);
    assert_int_equal(p21_users(file, 2, NULL).items[0], 1);
    assert_int_equal(p21_users(file, 0, "ABSENT").count, 0);
    p21_check_references(file);
}

static void reads_instances_and_values(Job *job)
{
    const P21File *file = read_text(job, wrap(job, sample));
    assert_is_sample(job, file);
    assert_int_equal(p21_line(file, 2), 8);
}

static void line_breaks_may_fall_anywhere(Job *job)
{
    const char *text = wrap(job, sample), *breaks[] = {"\n", "\r", "\r\n"};
    for (int width = 1; width < 40; width++) {
        Sink *sink = sink_open_memory(job->arena);
        for (int i = 0; text[i]; i++)
            sink_format(sink, "%c%s", text[i], (i + 1) % width ? "" : breaks[width % 3]);
        const char *broken = sink_kept_text(sink);
        assert_true(p21_detect(input_from_memory(job, job->arena, "a", broken, strlen(broken))));
        assert_is_sample(job, read_text(job, broken));
    }
}

static void decodes_every_escape(Job *job)
{
    const char *cases[][2] = {
        {"\\X\\F6\\S\\d\\\\", "öä\\"},
        {"\\PE\\\\S\\P", "а"},
        {"\\X4\\0001F600\\X0\\\\X2\\D83DDE00\\X0\\", "😀😀"},
        {"a\\S\\'b", "a§b"},
        {"a\\S\\''b", "a§b"},
        {"\\S\\'", "§"},
        {"C:\\parts\\S\\", "C:\\parts\\S\\"},
        {"wrap\r\nped \\X2\\00\nE4\\X0\\", "wrapped ä"},
        {"Geh\xE4use", "Gehäuse"},
        {"a\\X\\00b", "a b"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const P21File *file =
            read_text(job, wrap(job, arena_format(job->arena, "#1=A('%s',1);", cases[i][0])));
        P21Record record = p21_record(file, 0);
        assert_string_equal(p21_string(job->arena, &record, 0), cases[i][1]);
        assert_true(p21_string_is(&record, 0, cases[i][1]));
        assert_int_equal(p21_integer(&record, 1), 1);
    }
}

static void use_first_reference(Job *job, void *text)
{
    P21Record record = p21_record(read_text(job, text), 0);
    p21_ref_to(&record, 0, "B");
}

static void reads_edition_3_sections(Job *job)
{
    char *text = arena_format(job->arena,
                              "/* first */%sANCHOR;<a>=#1{tag:(1,2)};ENDSEC;REFERENCE;#5=<b.stp#c;d>;ENDSEC;"
                              "DATA('one',('S'));#1=A(#5);ENDSEC;DATA('two',('S'));#2=!MINE(@5,#PI);ENDSEC;"
                              "END-ISO-10303-21;SIGNATURE a+/= ENDSEC;",
                              head);
    const P21File *file = read_text(job, text);
    assert_int_equal(file->sections.count, 4);
    assert_string_equal(p21_name(file, 1), "!MINE");
    assert_fails(job, use_first_reference, text, "#5 is in another file");
}

static void check_references(Job *job, void *text)
{
    p21_check_references(read_text(job, text));
}

static void a_dangling_reference_is_found_at_any_offset(Job *job)
{
    for (int blanks = 0; blanks < 130; blanks++) {
        char *bad = wrap(job, arena_format(job->arena, "#1=A(%*s#1,#7);", blanks, ""));
        assert_fails(job, check_references, bad, "refers to #7");
        assert_true(job_try(job, check_references,
                            wrap(job, arena_format(job->arena, "#1=A(%*s#1,'#7');", blanks, ""))));
    }
}

static void data_after_the_end_is_reported_as_lost(Job *job)
{
    const char *text = wrap(job, sample);
    read_text(job, arena_format(job->arena, "%s/* #1 */\r\n\x1A", text));
    assert_string_equal(test_messages(job), "");
    read_text(job, arena_format(job->arena, "%s%s", text, text));
    assert_true(job->incomplete);
    assert_contains(test_messages(job), "instances after END-ISO-10303-21 are not read");
}

static void faults_name_their_place(Job *job)
{
    const struct {
        const char *data, *message;
        uint64_t line;
    } cases[] = {
        {"#1=A(#2);", "#1 A: refers to #2, which is not in the file", 6},
        {"#1=A(#1);", "refers to #1 A where B belongs", 6},
        {"#1=A('x');", "found 'x' where a reference belongs", 6},
        {"#1=A();", "too few attributes", 6},
        {"#1=A();\n#1=B();", "already used on line 6", 7},
        {"#1=A(1,\n,2);", "#1: expected a value", 7},
        {"#1=A(1)\n#2=B();", "expected ';'", 7},
        {"#1=A(-nan);", "expected a finite number", 6},
        {"#1=A(M(1,2));", "one value", 6},
        {"#1=A('x);", "truncated", 6},
        {"#18446744073709551616=A();", "below 2^64", 6},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_fails(job, use_first_reference, wrap(job, cases[i].data), cases[i].message);
        assert_int_equal(job->failure.line, cases[i].line);
    }
    char deep[P21_NESTING_LIMIT + 2] = {0};
    memset(deep, '(', P21_NESTING_LIMIT + 1);
    assert_fails(job, use_first_reference, wrap(job, arena_format(job->arena, "#1=A%s;", deep)), "deeper");
    assert_fails(job, use_first_reference, "solid ascii", "not a Part 21 file");
}

static void every_truncation_is_refused(Job *job)
{
    char *text = wrap(job, sample);
    for (size_t size = strlen(text) - 2; size > strlen("ISO-10303-21;"); size--) {
        text[size] = '\0';
        assert_fails(job, use_first_reference, text, "the file ends");
    }
}

static void append_list(Random *random, Sink *sink, int depth)
{
    const char *values[] = {
        "#12", "-1.5E-3", "7", "0.", "'a,(b'", "''''", ".T.", ".A_1.", "$", "*", "1.0000000000000000001"};
    sink_char(sink, '(');
    for (Index i = 0, count = random_below(random, 7); i < count; i++) {
        sink_text(sink, !i ? "" : random_below(random, 3) ? "," : " ,\r\n");
        if (depth < 3 && !random_below(random, 5))
            append_list(random, sink, depth + 1);
        else
            sink_text(sink, values[random_below(random, COUNT_OF(values))]);
    }
    sink_char(sink, ')');
}

static void the_vector_path_accepts_only_what_the_careful_one_does(Job *job)
{
    if (!p21_vector_is_available())
        return;
    Random random = {3};
    Sink *sink = sink_open_memory(job->arena);
    for (int trial = 0; trial < 100000; trial++) {
        sink->used = 0;
        append_list(&random, sink, 0);
        char *text = sink->buffer;
        memset(text + sink->used, 0, INPUT_PADDING);
        assert_int_equal(p21_vector_list(text), sink->used);
        const char marks[] = "(),'#.E-+$* 1A_;\\/";
        char *victim = text + 1 + random_below(&random, (Index)sink->used - 1);
        *victim = (char)(trial % 4 ? marks[random_below(&random, sizeof marks)] : (char)random_bits(&random));
        size_t length = p21_vector_list(text);
        P21File file = {.text = text};
        P21Scanner careful = {.file = &file, .end = text + sink->used, .scratch = job->arena};
        if (length && p21_scan_list(&careful, text) != text + length)
            fail_msg("wrongly accepted: %s", text);
    }
}

static void what_is_written_reads_back(Job *job)
{
    Sink *sink = sink_open_memory(job->arena);
    P21Writer *w = p21_begin_file(sink, &(P21Header){.schema = "S"});
    const char *name = "');#9=X('\\ é\n😀";
    P21Id later = p21_reserve(w, 1);
    P21Id first =
        p21_emit(w, "A(%s,%r,%F,%S,%b,%e)", name, later, (double[]){0.1, -0.0, 1e-20}, 3, NULL, true, "UP");
    p21_open_as(w, later, "(B((");
    p21_item(w, "%R", &first, 1);
    p21_item(w, "%D", (int[]){-1, 2}, 2);
    p21_close(w, "))C(%r))", 0);
    p21_end_file(w);
    const char *text = sink_kept_text(sink);
    assert_contains(text, ",#1,(0.1,0.,1.E-20),$,.T.,.UP.);\n#1=(B(((#2),(-1,2)))C($));\n");
    P21Record record = p21_record(read_text(job, text), 0);
    assert_string_equal(p21_string(job->arena, &record, 0), name);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(reads_instances_and_values),
        job_test(line_breaks_may_fall_anywhere),
        job_test(decodes_every_escape),
        job_test(reads_edition_3_sections),
        job_test(data_after_the_end_is_reported_as_lost),
        job_test(a_dangling_reference_is_found_at_any_offset),
        job_test(faults_name_their_place),
        job_test(every_truncation_is_refused),
        job_test(the_vector_path_accepts_only_what_the_careful_one_does),
        job_test(what_is_written_reads_back),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
