#include "tools/cli.h"

#include <signal.h>
#include <unistd.h>

#include "tools/cli_arguments.h"
#include "tools/cli_console.h"
#include "tools/cli_memory.h"

typedef struct {
    const Command *command;
    ssm_context *context;
    Arguments arguments;
    Console console;
    ssm_output *output;
} Run;

static ssm_status worse(ssm_status a, ssm_status b)
{
    static const int RANKS[] = {[SSM_OK] = 0, [SSM_INCOMPLETE] = 1, [SSM_FAILED] = 2, [SSM_USAGE] = 3};
    return RANKS[b] > RANKS[a] ? b : a;
}

static const char *input_path(const Run *run, int index)
{
    return run->arguments.file_count ? run->arguments.files[index] : "-";
}

static int input_count(const Run *run)
{
    return run->arguments.file_count ? run->arguments.file_count : 1;
}

static bool would_replace_input(Run *run)
{
    bool replaces = false;
    for (int i = 0; i < input_count(run); i++)
        replaces |= ssm_output_replaces(run->output, input_path(run, i));
    for (int i = 0; i < run->arguments.option_file_count; i++)
        replaces |= ssm_output_replaces(run->output, run->arguments.option_files[i]);
    if (replaces)
        console_error(&run->console, run->arguments.output, "the output is also an input; name another file");
    return replaces;
}

static ssm_status process(const Run *run, const char *path)
{
    if (run->command->write_file)
        return run->command->write_file(run->context, path, run->output);
    ssm_document *document;
    ssm_status status = ssm_read_file(run->context, path, &document);
    if (document)
        status = worse(status, run->command->write_document(document, run->output));
    ssm_document_free(document);
    return status;
}

static ssm_status process_all(Run *run)
{
    ssm_status status = SSM_OK;
    for (int i = 0; i < input_count(run) && status != SSM_USAGE && ssm_output_is_whole(run->output); i++) {
        status = worse(status, process(run, input_path(run, i)));
        console_clear_progress(&run->console);
    }
    return status;
}

static ssm_status finish(Run *run, ssm_status status)
{
    bool has_partial_report = status == SSM_FAILED && run->command->many_files &&
                              ssm_output_is_whole(run->output) && !ssm_output_is_empty(run->output);
    if (status != SSM_OK && status != SSM_INCOMPLETE && !has_partial_report) {
        ssm_output_discard(run->output);
        return status;
    }
    /* Status 1 promises that OUT is untouched, so a report that lacks some of its files is "incomplete". */
    if (has_partial_report && run->arguments.output && !run->command->reports_errors)
        status = SSM_INCOMPLETE;
    return worse(status, ssm_output_commit(run->output));
}

static ssm_status run_command(Run *run, int argc, char **argv)
{
    const Arguments *arguments = &run->arguments;
    ssm_status status = arguments_parse(run->command, argc, argv, run->context, &run->arguments);
    if (status != SSM_OK || arguments->is_answered)
        return status;
    if (!arguments->file_count && isatty(STDIN_FILENO)) {
        console_error(&run->console, NULL, "name a FILE, or pipe one in; --help says more");
        return SSM_USAGE;
    }
    run->console.least_shown = arguments->is_verbose ? SSM_NOTE
                               : arguments->is_quiet ? SSM_LOSS
                                                     : SSM_WARNING;
    if (!arguments->is_quiet)
        console_show_progress(&run->console, run->context);

    status = ssm_output_open(run->context, arguments->output, &run->output);
    if (status != SSM_OK)
        return status;
    status = finish(run, would_replace_input(run) ? SSM_FAILED : process_all(run));
    return status == SSM_INCOMPLETE && arguments->accepts_incomplete ? SSM_OK : status;
}

int cli_main(const Command *command, int argc, char **argv)
{
    /* Past "ulimit -f", a write then fails with a message, where the signal would dump core. */
    signal(SIGXFSZ, SIG_IGN);
    Run run = {command, memory_new_context(), .console = {command->name, SSM_WARNING, 0, false}};
    if (!run.context) {
        console_error(&run.console, NULL, "out of memory");
        return SSM_FAILED;
    }
    console_attach(&run.console, run.context);
    ssm_status status = run_command(&run, argc, argv);
    ssm_context_free(run.context);
    return (int)status;
}
