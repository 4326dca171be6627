#include <errno.h>
#include <limits.h>
#include <stdio.h>

#include "base/options.h"
#include "formats/xslt/library.h"
#include "formats/xslt/xslt.h"

struct Stylesheet {
    Job *job;
    const char *path;
    ssm_write_handler *write; /* the sink's own */
    void *user;
    CharArray held; /* the XML, and then the result */
    bool lacks_memory;
};

typedef struct {
    Stylesheet *sheet;
    const void *bytes;
    size_t size;
} Piece;

static void append_piece(Job *job, void *argument)
{
    const Piece *piece = argument;
    CharArray *held = &piece->sheet->held;
    RESERVE(job->arena, *held, held->count + piece->size);
    memcpy(held->items + held->count, piece->bytes, piece->size);
    held->count += (Index)piece->size;
}

/* Called from another job's work, or from libxml2, so a failure must not unwind through the caller. */
static int hold(const void *bytes, size_t size, void *user)
{
    Stylesheet *sheet = user;
    if (size > (size_t)INT_MAX - sheet->held.count)
        return EFBIG;
    sheet->lacks_memory |= !job_try(sheet->job, append_piece, &(Piece){sheet, bytes, size});
    return sheet->lacks_memory ? ENOMEM : 0;
}

static int hold_result(void *user, const char *bytes, int size)
{
    return size && hold(bytes, (size_t)size, user) ? -1 : size;
}

Stylesheet *xslt_intercept(Job *job, Sink *sink)
{
    const char *name = option_text(job, "xslt", NULL), *output = job->file;
    if (!name)
        return NULL;
    job->file = NULL;
    Stylesheet *sheet = NEW(job->arena, Stylesheet, 1);
    *sheet = (Stylesheet){job, xslt_locate(job, name), sink->write, sink->user, {0}, false};
    job->file = output;
    sink->write = hold;
    sink->user = sheet;
    return sheet;
}

const char *xslt_path(const Stylesheet *sheet)
{
    return sheet->path;
}

/* libxslt keeps its handlers in globals. They are set for the length of a run, and put back. */
typedef struct {
    XsltLibrary library;
    Stylesheet *sheet;
    const char *fault;
    bool has_handlers;
    char complaint[JOB_MESSAGE_SIZE / 2];
    xmlExternalEntityLoader old_loader;
    xsltSecurityPrefsPtr old_rules, rules;
    xmlDocPtr source, result;
    xsltStylesheetPtr stylesheet;
} Run;

static void note_complaint(void *user, const char *format, ...) PRINTF_LIKE(2, 3);
static void note_complaint(void *user, const char *format, ...)
{
    Run *run = user;
    size_t used = strlen(run->complaint);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(run->complaint + used, sizeof run->complaint - used, format, arguments);
    va_end(arguments);
    for (char *c = run->complaint + used; (c = strchr(c, '\n'));)
        *c = ' ';
}

static void begin_run(Run *run)
{
    static const xsltSecurityOption FORBIDDEN[] = {XSLT_SECPREF_WRITE_FILE, XSLT_SECPREF_CREATE_DIRECTORY,
                                                   XSLT_SECPREF_READ_NETWORK, XSLT_SECPREF_WRITE_NETWORK};
    const XsltLibrary *library = &run->library;
    run->old_loader = library->xmlGetExternalEntityLoader();
    run->old_rules = library->xsltGetDefaultSecurityPrefs();
    run->has_handlers = true;
    library->xmlSetGenericErrorFunc(run, note_complaint);
    library->xsltSetGenericErrorFunc(run, note_complaint);
    library->xmlSetExternalEntityLoader(library->xmlNoNetExternalEntityLoader);
    if (library->exsltRegisterAll)
        library->exsltRegisterAll();
    run->rules = library->xsltNewSecurityPrefs();
    for (Index i = 0; i < COUNT_OF(FORBIDDEN); i++)
        library->xsltSetSecurityPrefs(run->rules, FORBIDDEN[i], library->xsltSecurityForbid);
    library->xsltSetDefaultSecurityPrefs(run->rules);
}

static void restore_handlers(Run *run)
{
    const XsltLibrary *library = &run->library;
    if (!run->has_handlers)
        return;
    run->has_handlers = false;
    library->xsltSetDefaultSecurityPrefs(run->old_rules);
    library->xmlSetExternalEntityLoader(run->old_loader);
    library->xsltSetGenericErrorFunc(NULL, NULL);
    library->xmlSetGenericErrorFunc(NULL, NULL);
}

static void end_run(Run *run)
{
    const XsltLibrary *library = &run->library;
    library->xmlFreeDoc(run->result);
    library->xmlFreeDoc(run->source);
    library->xsltFreeStylesheet(run->stylesheet);
    restore_handlers(run);
    library->xsltFreeSecurityPrefs(run->rules);
}

/* These give what went wrong, or NULL. */
static const char *compile(Run *run, const char *path)
{
    xmlDocPtr text = run->library.xmlReadFile(path, NULL, XSLT_PARSE_OPTIONS | XML_PARSE_NONET);
    run->stylesheet = text ? run->library.xsltParseStylesheetDoc(text) : NULL;
    if (!run->stylesheet)
        run->library.xmlFreeDoc(text);
    return run->stylesheet && !run->stylesheet->errors ? NULL : "this is not a sound XSLT 1.0 stylesheet";
}

static const char *apply(Run *run, Stylesheet *sheet)
{
    const XsltLibrary *library = &run->library;
    run->source = library->xmlReadMemory(sheet->held.items, (int)sheet->held.count, "report.xml", NULL,
                                         XML_PARSE_NONET | XML_PARSE_HUGE);
    if (!run->source)
        return "the output is not XML, so no stylesheet applies";
    run->result = library->xsltApplyStylesheet(run->stylesheet, run->source, NULL);
    if (!run->result)
        return "the stylesheet stopped";
    sheet->held.count = 0;
    const char *encoding = (const char *)run->stylesheet->encoding;
    bool needs_encoder = encoding && strcasecmp(encoding, "UTF-8") != 0;
    xmlOutputBufferPtr buffer = library->xmlOutputBufferCreateIO(
        hold_result, NULL, sheet, needs_encoder ? library->xmlFindCharEncodingHandler(encoding) : NULL);
    bool is_saved = buffer && library->xsltSaveResultTo(buffer, run->result, run->stylesheet) >= 0;
    return buffer && library->xmlOutputBufferClose(buffer) >= 0 && is_saved ? NULL
                                                                            : "the result cannot be written";
}

static void transform(void *argument)
{
    Run *run = argument;
    begin_run(run);
    run->fault = compile(run, run->sheet->path);
    if (!run->fault)
        run->fault = apply(run, run->sheet);
    end_run(run);
}

void xslt_finish(Job *job, Stylesheet *sheet, Sink *sink)
{
    sink_flush(sink);
    sink->write = sheet->write;
    sink->user = sheet->user;
    if (!sheet->held.count)
        return;
    const char *output = job->file;
    job->file = sheet->path;
    Run run = {.library = xslt_library_load(job), .sheet = sheet};
    bool is_done = xslt_library_run(&run.library, transform, &run);
    restore_handlers(&run);
    if (!is_done || sheet->lacks_memory)
        job_fail_memory(job);
    if (run.fault)
        job_fail(job, 0, "%s: %s", run.fault, run.complaint);
    if (*run.complaint)
        job_warn(job, 0, "%s", run.complaint);
    job->file = output;
    sink_bytes(sink, sheet->held.items, sheet->held.count);
    sink_flush(sink);
}
