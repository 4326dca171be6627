/* Lines, sections, fields and units, as files really have them. */
#include "iges/builder.h"

#include <stdlib.h>

#include "formats/iges/iges.h"

static const char *box_text(Job *job, const char *global)
{
    Builder builder = {job, global, {0}};
    add_box(&builder, (Vec3){0.125, 0.25, 0.5}, (Vec3){1.125, 2.25, 3.5});
    return builder_text(&builder);
}

static void assert_box(Job *job, const char *text, double unit)
{
    Model model = read_text(job, text);
    assert_true(only_brep(&model)->closed);
    assert_near(only_brep(&model)->volume / (unit * unit * unit), 6, 1e-6);
    assert_false(job->incomplete);
}

static const char *map_lines(Job *job, const char *text, const char *(*change)(Job *job, const char *line))
{
    Sink *result = sink_open_memory(job->arena);
    for (; *text; text += strcspn(text, "\n") + 1)
        sink_format(result, "%s\n", change(job, arena_text(job->arena, text, strcspn(text, "\n"))));
    return sink_kept_text(result);
}

static void takes_any_line_end(Job *job)
{
    const char *text = box_text(job, NULL);
    const char *ends[] = {"\r\n", "\r", "", "\r\r\n", "\n\n", "    \n", " \t\r\n"};
    for (size_t i = 0; i < COUNT_OF(ends); i++)
        assert_box(job, replace(job, text, "\n", ends[i]), 1);
    assert_box(job, replace(job, text, "\n", arena_format(job->arena, "%120s\r\n", "")), 1);
    assert_box(job, replace(job, replace(job, text, "1\n", "1\r"), "2\n", "2\r\n"), 1);
    assert_box(job, arena_text(job->arena, text, strlen(text) - 1), 1);
    assert_box(job, arena_format(job->arena, "\xEF\xBB\xBF%s\x1A", text), 1);
    assert_box(job, arena_format(job->arena, "From: someone\n\n%s-- \nsignature\n", text), 1);
}

/* The unit is on the second of three lines. */
static void a_lost_line_of_the_global_section_is_noticed(Job *job)
{
    const char *plain = box_text(job, NULL), *directory = strstr(plain, "D      1") - 72, *lines[3];
    const char *const FIELDS[] = {",,1Ha,1Hb,1Hc,1Hd,32,308,15,308,15,", ",1.,2,2HMM,1,0.01,",
                                  ",1.E-7,100.,,,11,0,;"};
    for (int i = 0; i < 3; i++)
        lines[i] = arena_format(job->arena, "%-72sG%07d\n", FIELDS[i], i + 1);
    const char *text =
        arena_format(job->arena, "%72sS0000001\n%s%s%s%s", "", lines[0], lines[1], lines[2], directory);
    assert_box(job, replace(job, text, "1\n", "1 a remark\n"), 1);
    for (int i = 1; i <= 3; i++)
        assert_text_refused(job, replace(job, text, arena_format(job->arena, "G%07d", i), "?"),
                            "Global section is damaged");
    assert_null(strstr(test_messages(job), "unit may"));
    read_text(job, replace(job, text, lines[1], ""));
    assert_contains(test_messages(job), "the unit may be wrong");
}

static void takes_nul_padding(Job *job)
{
    const char *text = replace(job, box_text(job, NULL), "\n", "~\n");
    Input input = input_from_memory(job, job->arena, "test.igs", text, strlen(text));
    for (size_t i = 0; i < input.size; i++)
        if (input.bytes[i] == '~')
            input.bytes[i] = '\0';
    Model model = {0};
    assert_true(iges_detect(input));
    iges_read(job, input, &model);
    assert_near(only_brep(&model)->volume, 6, 1e-9);
}

static const char *strip_front(Job *job, const char *line)
{
    (void)job;
    return line + strspn(line, " ");
}

static const char *pad_numbers_with_zeros(Job *job, const char *line)
{
    return arena_format(job->arena, "%.73s%07ld", line, strtol(line + 73, NULL, 10));
}

static const char *drop_numbers(Job *job, const char *line)
{
    return arena_text(job->arena, line, 73);
}

static const char *drop_start_and_terminate(Job *job, const char *line)
{
    (void)job;
    return line[72] == 'S' || line[72] == 'T' ? "" : line;
}

static const char *blank_directory_fields(Job *job, const char *line)
{
    if (line[72] != 'D')
        return line;
    const char *blanked = strstr(line, "00000000") ? replace(job, line, "00000000", "        ") : line;
    return replace(job, blanked, "       0", "        ");
}

static const char *tab_directory_fields(Job *job, const char *line)
{
    return line[72] == 'D' ? replace(job, blank_directory_fields(job, line), "         ", "\t ") : line;
}

static const char *spoil_line_counts_and_back_pointers(Job *job, const char *line)
{
    if (line[72] == 'P')
        return arena_format(job->arena, "%.64s%8ld%s", line, strtol(line + 64, NULL, 10) + 2, line + 72);
    if (line[72] == 'D' && line[79] % 2 == 0)
        return arena_format(job->arena, "%.24s%8d%s", line, 0, line + 32);
    return line[72] == 'D' ? arena_format(job->arena, "%.16s%8d%s", line, 1, line + 24) : line;
}

static const char *spoil_parameter_pointers(Job *job, const char *line)
{
    return line[72] == 'D' && line[79] % 2 ? arena_format(job->arena, "%.8s%8d%s", line, 0, line + 16) : line;
}

static const char *space_out_parameter_numbers(Job *job, const char *line)
{
    if (line[72] == 'P')
        return arena_format(job->arena, "%.73s%7ld", line, 10 * strtol(line + 73, NULL, 10));
    if (line[72] == 'D' && line[79] % 2)
        return arena_format(job->arena, "%.8s%8ld%s", line, 10 * strtol(line + 8, NULL, 10), line + 16);
    return line;
}

static const char *resize_header_lines(Job *job, const char *line)
{
    if (line[72] == 'S')
        return arena_format(job->arena, "longer than 80: %s", line);
    return line[72] == 'G' && strstr(line, ";     ") ? replace(job, line, ";     ", ";") : line;
}

static void takes_damaged_columns(Job *job)
{
    const char *(*const changes[])(Job *, const char *) = {strip_front,
                                                           pad_numbers_with_zeros,
                                                           drop_numbers,
                                                           drop_start_and_terminate,
                                                           blank_directory_fields,
                                                           tab_directory_fields,
                                                           spoil_line_counts_and_back_pointers,
                                                           spoil_parameter_pointers,
                                                           space_out_parameter_numbers,
                                                           resize_header_lines};
    for (size_t i = 0; i < COUNT_OF(changes); i++)
        assert_box(job, map_lines(job, box_text(job, NULL), changes[i]), 1);
    assert_box(job, replace(job, box_text(job, NULL), "D     12P", "D    999P"), 1);
}

static void takes_other_delimiters(Job *job)
{
    assert_box(job, replace(job, replace(job, box_text(job, NULL), ",", "/"), ";", "#"), 1);
    assert_box(job, replace(job, box_text(job, NULL), "1H,,1H;,", ",,      "), 1);
    assert_box(job, replace(job, replace(job, box_text(job, NULL), ";", "!"), "1H,,1H!,", ",1H!,   "), 1);
}

static Vec3 read_point(Job *job, const char *parameters)
{
    Builder builder = {.job = job};
    add(&builder, 116, "%s", parameters);
    return builder_read(&builder).products.items[0].wires.items[0].point;
}

static void reads_every_number(Job *job)
{
    assert_near_vec3(read_point(job, "1D2,5E-001,.5"), ((Vec3){100, 0.5, 0.5}), 0);
    assert_near_vec3(read_point(job, " -1.5d+1 ,,+2e0"), ((Vec3){-15, 0, 2}), 0);
    assert_near_vec3(read_point(job, "7"), ((Vec3){7, 0, 0}), 0);
    assert_near_vec3(read_point(job, "1,2,3;a comment, 9H,"), ((Vec3){1, 2, 3}), 0);
    assert_near_vec3(read_point(job, arena_format(job->arena, "%55s12.5%6s78,2,3", "", "")),
                     ((Vec3){12.578, 2, 3}), 0);
}

static void follows_units_and_scale(Job *job)
{
    static const struct {
        const char *fields;
        double millimetres;
    } CASES[] = {
        {"1.,1,2HIN", 25.4},        {"1.,4,2HFT", 304.8},   {"1.,5,2HMI", 1609344}, {"1.,6,", 1000},
        {"1.,7,2HKM", 1e6},         {"1.,8,3HMIL", 0.0254}, {"1.,9,2HUM", 1e-3},    {"1.,10,2HCM", 10},
        {"1.,3,2Hcm", 10},          {"1.,,4HINCH", 25.4},   {",,", 25.4},           {"0.125,2,2HMM", 8},
        {"1000.,11,3HUIN", 25.4e-9}};
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Builder builder = {job, global_with(job, CASES[i].fields), {0}};
        add(&builder, 116, "1,0,0");
        assert_near(builder_read(&builder).products.items[0].wires.items[0].point.x / CASES[i].millimetres, 1,
                    1e-12);
    }
    assert_box(job, box_text(job, ",,;"), 25.4);
    assert_null(strstr(test_messages(job), "check a dimension"));
    assert_box(job, box_text(job, global_with(job, "1.,1,2HMM")), 25.4);
    assert_contains(test_messages(job), "the unit flag says IN but the unit name says MM");
    assert_box(job, box_text(job, global_with(job, "1.,0,")), 25.4);
    assert_contains(test_messages(job), "states no valid unit");
    assert_text_refused(job, box_text(job, global_with(job, "1.,3,5HCUBIT")), "the unit 'CUBIT' is unknown");
}

static const char *product_name(Job *job, const char *field)
{
    const char *global =
        replace(job, global_with(job, "1.,10,2HCM"), ";,4Htest,", arena_format(job->arena, ";,%s,", field));
    Model model = read_text(job, box_text(job, global));
    assert_near(only_brep(&model)->volume, 6000, 1e-6);
    return model.products.items[0].name;
}

static void reads_strings(Job *job)
{
    assert_string_equal(product_name(job, "6Ha,b;c'"), "a,b;c'");
    assert_string_equal(product_name(job, "4hcaf\xE9"), "caf\xC3\xA9");
    assert_string_equal(product_name(job, "4Hcaf\xC3\xA9"), "caf\xC3\xA9");
    assert_string_equal(product_name(job, "9Hshort"), "short");
    assert_string_equal(product_name(job, "2Hlonger"), "longer");
    assert_string_equal(product_name(job, "99999999999Hhuge"), "huge");
    assert_string_equal(product_name(job, "15HC:\\cad\\lid.part"), "lid");
    assert_string_equal(product_name(job, "7Hbuilder"), "test");
    const char *long_name = arena_format(job->arena, "a%100sz", "");
    assert_string_equal(product_name(job, arena_format(job->arena, "102H%s", long_name)), long_name);
}

static void names_what_it_refuses(Job *job)
{
    const char *text = box_text(job, NULL);
    assert_text_refused(job, arena_format(job->arena, "%72sC      1\n%s", "", text), "compressed form");
    assert_text_refused(job, arena_text(job->arena, text, strlen(text) - 500), "cut short");
    assert_text_refused(job, arena_text(job->arena, text, 3 * 81), "no Directory section");
    assert_text_refused(job, replace(job, text, "P      3\n", "?\n"), "the file is damaged");

    char binary[160] = {'B', 0, 0, 0, 75, [72] = 'B', [79] = '1'};
    Input input = {binary, 80};
    assert_true(iges_detect(input));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        job_test(takes_any_line_end),      job_test(a_lost_line_of_the_global_section_is_noticed),
        job_test(takes_nul_padding),       job_test(takes_damaged_columns),
        job_test(takes_other_delimiters),  job_test(reads_every_number),
        job_test(follows_units_and_scale), job_test(reads_strings),
        job_test(names_what_it_refuses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
