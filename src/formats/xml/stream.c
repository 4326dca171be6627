#include "formats/xml/stream.h"

#include <libxml/parser.h>
#include <libxml/xmlwriter.h>

#include "base/text.h"

enum { DEEPEST_INDENT = 8, MARKUP_BUFFER_SIZE = 16384 };

struct XmlStream {
    Sink *sink;
    xmlTextWriterPtr writer;
    int depth;
    int inline_depth;      /* how many of the open elements share their parent's line */
    bool ends_on_own_line; /* the open element has children on lines of their own */
    bool is_broken;        /* the sink has failed, or must take no more */
    bool lacks_memory;
    xmlGenericErrorFunc old_handler;
    xmlStructuredErrorFunc old_structured_handler;
    void *old_user, *old_structured_user;
    const char *pending;
    size_t pending_size;
    size_t markup_size;
    char markup[MARKUP_BUFFER_SIZE];
};

static void write_pending(Job *job, void *argument)
{
    (void)job;
    const XmlStream *stream = argument;
    sink_bytes(stream->sink, stream->pending, stream->pending_size);
}

/* A failure must not unwind through libxml2, nor reach it, since it would print a message of its own. */
static int pass_to_sink(void *context, const char *bytes, int size)
{
    XmlStream *stream = context;
    stream->pending = bytes;
    stream->pending_size = (size_t)size;
    stream->is_broken = stream->is_broken || !job_try(stream->sink->job, write_pending, stream);
    return size;
}

/* The writer is given only sound text, so it has no other complaint. It goes on without the text that it
 * could not copy, and does not say so in its result. */
static void note_lack_of_memory(void *stream, const char *format, ...)
{
    (void)format;
    ((XmlStream *)stream)->lacks_memory = true;
}

/* libxml2 keeps its handlers for each thread. */
static void take_complaints(XmlStream *stream)
{
    stream->old_handler = xmlGenericError;
    stream->old_user = xmlGenericErrorContext;
    stream->old_structured_handler = xmlStructuredError;
    stream->old_structured_user = xmlStructuredErrorContext;
    xmlSetGenericErrorFunc(stream, note_lack_of_memory);
    xmlSetStructuredErrorFunc(NULL, NULL);
}

static void check(const XmlStream *stream, int result)
{
    if (stream->is_broken)
        job_rethrow(stream->sink->job);
    if (result < 0 || stream->lacks_memory)
        job_fail_memory(stream->sink->job);
}

static void free_writer(void *resource)
{
    XmlStream *stream = resource;
    stream->is_broken = true;
    xmlFreeTextWriter(stream->writer);
    xmlSetGenericErrorFunc(stream->old_user, stream->old_handler);
    xmlSetStructuredErrorFunc(stream->old_structured_user, stream->old_structured_handler);
}

static void flush_markup(XmlStream *stream)
{
    if (stream->markup_size)
        check(stream,
              xmlTextWriterWriteRawLen(stream->writer, BAD_CAST stream->markup, (int)stream->markup_size));
    stream->markup_size = 0;
}

static void add_markup(XmlStream *stream, const char *text, size_t size)
{
    while (size > MARKUP_BUFFER_SIZE - stream->markup_size) {
        size_t room = MARKUP_BUFFER_SIZE - stream->markup_size;
        memcpy(stream->markup + stream->markup_size, text, room);
        stream->markup_size += room;
        flush_markup(stream);
        text += room;
        size -= room;
    }
    memcpy(stream->markup + stream->markup_size, text, size);
    stream->markup_size += size;
}

static void break_line(XmlStream *stream)
{
    static const char indent[2 + DEEPEST_INDENT] = "\n        ";
    add_markup(stream, indent,
               (size_t)(stream->depth < DEEPEST_INDENT ? stream->depth + 1 : DEEPEST_INDENT + 1));
}

XmlStream *xml_open(Sink *sink)
{
    XmlStream *stream = NEW(sink->job->arena, XmlStream, 1);
    stream->sink = sink;
    xmlInitParser();
    take_complaints(stream);
    job_defer(sink->job, free_writer, stream);
    xmlOutputBufferPtr output = xmlOutputBufferCreateIO(pass_to_sink, NULL, stream, NULL);
    stream->writer = output ? xmlNewTextWriter(output) : NULL;
    if (!stream->writer) {
        xmlOutputBufferClose(output);
        job_fail_memory(sink->job);
    }
    /* Naming the encoding to libxml2 would make it convert UTF-8 to itself. */
    xml_markup(stream, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>");
    return stream;
}

void xml_close(XmlStream *stream)
{
    break_line(stream);
    flush_markup(stream);
    check(stream, xmlTextWriterFlush(stream->writer));
    job_release(stream->sink->job, stream);
}

void xml_start_inline(XmlStream *stream, const char *name)
{
    flush_markup(stream);
    check(stream, xmlTextWriterStartElement(stream->writer, BAD_CAST name));
    stream->depth++;
    stream->ends_on_own_line = false;
    stream->inline_depth += 1;
}

void xml_start(XmlStream *stream, const char *name)
{
    break_line(stream);
    xml_start_inline(stream, name);
    stream->inline_depth = 0;
}

void xml_end(XmlStream *stream)
{
    stream->depth--;
    if (stream->ends_on_own_line)
        break_line(stream);
    flush_markup(stream);
    check(stream, xmlTextWriterEndElement(stream->writer));
    stream->ends_on_own_line = !stream->inline_depth;
    stream->inline_depth -= stream->inline_depth > 0;
}

void xml_attribute(XmlStream *stream, const char *name, const char *text)
{
    check(stream, xmlTextWriterWriteAttribute(stream->writer, BAD_CAST name, BAD_CAST text));
}

void xml_text(XmlStream *stream, const char *text)
{
    flush_markup(stream);
    if (*text)
        check(stream, xmlTextWriterWriteString(stream->writer, BAD_CAST text));
}

void xml_leaf(XmlStream *stream, const char *name, const char *text)
{
    xml_start(stream, name);
    xml_text(stream, text);
    xml_end(stream);
}

void xml_instruction(XmlStream *stream, const char *target, const char *text)
{
    break_line(stream);
    xml_markup(stream, "<?", target, " ", text, "?>");
}

void xml_comment(XmlStream *stream, const char *text)
{
    break_line(stream);
    xml_markup(stream, "<!-- ", text, " -->");
}

void xml_markup_pieces(XmlStream *stream, const char *const *pieces)
{
    for (; *pieces; pieces++)
        add_markup(stream, *pieces, strlen(*pieces));
}

const char *xml_safe_text(Arena *arena, const char *text, size_t size)
{
    enum { REPLACEMENT_SIZE = 3 };
    char *safe = arena_alloc_unzeroed(arena, size + 1, REPLACEMENT_SIZE), *out = safe;
    for (const char *end = text + size; text < end;) {
        uint32_t c = utf8_decode(&text, end);
        bool is_allowed = c >= ' ' ? c != 0xFFFE && c != 0xFFFF : c == '\t' || c == '\n' || c == '\r';
        out += utf8_encode(is_allowed ? c : REPLACEMENT_CHARACTER, out);
    }
    *out = '\0';
    return safe;
}
