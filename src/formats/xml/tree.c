#include "formats/xml/tree.h"

/* expat's header declares its guards against entity bombs only with this. */
#ifndef XML_DTD
#define XML_DTD 1
#endif
#include <errno.h>
#include <expat.h>
#include <iconv.h>

enum {
    PIECE_SIZE = 65536,
    /* Entities may expand to this many bytes, and beyond it to no more than double the document. */
    FREE_EXPANSION = 1 << 20,
    MOST_AMPLIFICATION = 2,
    /* The same for the default attributes of a DTD, which expat does not count. */
    MOST_DEFAULT_AMPLIFICATION = 10,
};

typedef struct {
    Job *job;
    XML_Parser parser;
    const ssm_context *outer_context; /* of a reading whose handler began this one */
    const XmlHandlers *handlers;
    XmlTree tree;
    Index open;       /* the innermost open node, if collecting */
    Index depth;      /* of open elements */
    Index held_depth; /* of the element being collected or skipped, or 0 */
    bool is_skipping, is_in_text, has_failed;
    const char *name, *text, **attributes; /* the event being handled */
    size_t text_size;
    uint64_t defaulted_size;
} Reader;

static const char meta_names[META_COUNT][10] = {"id",        "ref",       "pos",      "nil", "type",
                                                "arraySize", "extraBits", "entities", "href"};

const char *xml_local_name(const char *name)
{
    const char *colon = strchr(name, ':');
    return colon ? colon + 1 : name;
}

static uint64_t current_line(const Reader *reader)
{
    return XML_GetCurrentLineNumber(reader->parser);
}

/* A failure must not unwind through expat. */
static void guard(Reader *reader, JobWork *work)
{
    if (reader->has_failed || job_try(reader->job, work, reader))
        return;
    reader->has_failed = true;
    XML_StopParser(reader->parser, XML_FALSE);
}

static Index add_string(Reader *reader, const char *text, size_t size)
{
    CharArray *strings = &reader->tree.strings;
    RESERVE(reader->job->arena, *strings, strings->count + size + 1);
    Index offset = strings->count;
    *(char *)mempcpy(strings->items + offset, text, size) = '\0';
    strings->count += (Index)size + 1;
    return offset;
}

static Index add_node(Reader *reader, const char *name, uint64_t line)
{
    size_t length = strlen(name);
    XmlNode node = {.name = add_string(reader, name, length),
                    .name_length = (Index)length,
                    .parent = reader->open,
                    .line = line};
    Index index = PUSH(reader->job->arena, reader->tree.nodes, node);
    XmlNode *nodes = reader->tree.nodes.items, *parent = &nodes[reader->open];
    if (index) {
        *(parent->last_child ? &nodes[parent->last_child].next : &parent->first_child) = index;
        parent->last_child = index;
    }
    return index;
}

static void add_attribute(Reader *reader, const char *name, const char *text, uint64_t line)
{
    static const char unused[][9] = {"cType", "itemType", "xmlns", "path", "edo", "proxy"};
    const char *local = xml_local_name(name);
    for (Meta meta = 0; meta < META_COUNT; meta++) {
        if (*local == *meta_names[meta] && !strcmp(local, meta_names[meta]) &&
            (meta != META_TYPE || local != name)) {
            Index offset = add_string(reader, text, strlen(text));
            reader->tree.nodes.items[reader->open].meta[meta] = offset;
            return;
        }
    }
    if (local != name)
        return;
    for (size_t i = 0; i < COUNT_OF(unused); i++)
        if (*name == *unused[i] && !strcmp(name, unused[i]))
            return;
    Index node = add_node(reader, name, line);
    reader->tree.nodes.items[node].is_attribute = true;
    reader->tree.nodes.items[node].text = add_string(reader, text, strlen(text));
}

static void count_defaults(Reader *reader)
{
    for (const char **text = reader->attributes + XML_GetSpecifiedAttributeCount(reader->parser); *text;
         text++)
        reader->defaulted_size += strlen(*text) + 1;
    if (reader->defaulted_size > FREE_EXPANSION && reader->defaulted_size / MOST_DEFAULT_AMPLIFICATION >
                                                       (uint64_t)XML_GetCurrentByteIndex(reader->parser))
        job_fail(reader->job, current_line(reader),
                 "default attributes expand past the limit of %d times the document; write them in place",
                 MOST_DEFAULT_AMPLIFICATION);
}

static void start_element(Job *job, void *argument)
{
    Reader *reader = argument;
    const char *name = xml_local_name(reader->name);
    uint64_t line = current_line(reader);
    if (++reader->depth > XML_DEPTH_LIMIT)
        job_fail(job, line, "elements nest deeper than the limit of %d", XML_DEPTH_LIMIT);
    count_defaults(reader);
    if (!reader->held_depth) {
        XmlChoice choice = reader->handlers->choose(reader->handlers->user, name, reader->attributes, line);
        if (choice == XML_ENTER)
            return;
        reader->held_depth = reader->depth;
        reader->is_skipping = choice == XML_SKIP;
        reader->tree.nodes.count = reader->tree.strings.count = reader->open = 0;
        add_string(reader, "", 0);
    }
    if (reader->is_skipping)
        return;
    if (reader->tree.nodes.count)
        reader->tree.nodes.items[reader->open].text = 0;
    reader->open = add_node(reader, name, line);
    for (const char **attribute = reader->attributes; *attribute; attribute += 2)
        add_attribute(reader, attribute[0], attribute[1], line);
    reader->tree.nodes.items[reader->open].text = add_string(reader, "", 0);
    reader->is_in_text = true;
}

static void on_start(void *user, const char *name, const char **attributes)
{
    Reader *reader = user;
    reader->name = name;
    reader->attributes = attributes;
    guard(reader, start_element);
}

static void pass_tree(Job *job, void *argument)
{
    (void)job;
    const Reader *reader = argument;
    reader->handlers->take_tree(reader->handlers->user, &reader->tree);
}

static void on_end(void *user, const char *name)
{
    (void)name;
    Reader *reader = user;
    if (reader->has_failed)
        return;
    reader->is_in_text = false;
    bool is_collecting = reader->held_depth && !reader->is_skipping;
    if (is_collecting)
        reader->open = reader->tree.nodes.items[reader->open].parent;
    if (reader->depth-- != reader->held_depth)
        return;
    reader->held_depth = 0;
    if (is_collecting)
        guard(reader, pass_tree);
}

/* The open element's text is the last string, so it grows in place. */
static void add_text(Job *job, void *argument)
{
    (void)job;
    Reader *reader = argument;
    reader->tree.strings.count--;
    add_string(reader, reader->text, reader->text_size);
}

static void on_text(void *user, const char *text, int size)
{
    Reader *reader = user;
    if (!reader->is_in_text)
        return;
    reader->text = text;
    reader->text_size = (size_t)size;
    if (reader->text_size < reader->tree.strings.capacity - reader->tree.strings.count)
        add_text(reader->job, reader);
    else
        guard(reader, add_text);
}

static void pass_instruction(Job *job, void *argument)
{
    (void)job;
    const Reader *reader = argument;
    reader->handlers->take_instruction(reader->handlers->user, reader->name, reader->text,
                                       current_line(reader));
}

static void on_instruction(void *user, const char *target, const char *text)
{
    Reader *reader = user;
    reader->name = target;
    reader->text = text;
    guard(reader, pass_instruction);
}

static void refuse_entity(Job *job, void *argument)
{
    const Reader *reader = argument;
    job_fail(
        job, current_line(reader),
        "an entity is defined outside the document (%s), and none is ever loaded; write its text in place",
        reader->name);
}

static int on_external_entity(XML_Parser parser, const char *context, const char *base, const char *system_id,
                              const char *public_id)
{
    (void)context;
    (void)base;
    (void)public_id;
    Reader *reader = XML_GetUserData(parser);
    reader->name = system_id;
    guard(reader, refuse_entity);
    return XML_STATUS_ERROR;
}

static void on_skipped_entity(void *user, const char *name, int is_parameter)
{
    Reader *reader = user;
    reader->name = name;
    if (!is_parameter)
        guard(reader, refuse_entity);
}

/* As expat wants it: -1 if the bytes are no character, and -2 if they begin one of two bytes. */
static int decode(iconv_t converter, const char *bytes, size_t size)
{
    wchar_t character = -1;
    char *in = (char *)bytes, *out = (char *)&character;
    size_t room = sizeof character;
    bool is_cut = iconv(converter, &in, &size, &out, &room) == (size_t)-1 && errno == EINVAL;
    iconv(converter, NULL, NULL, &out, &room);
    return is_cut ? -2 : character;
}

static int decode_pair(void *converter, const char *bytes)
{
    int character = decode(converter, bytes, 2);
    return character < 0 ? -1 : character;
}

static void close_converter(void *converter)
{
    iconv_close(converter);
}

/* Code pages of one or two bytes for each character, such as windows-1252 and GBK. */
static int on_unknown_encoding(void *user, const char *name, XML_Encoding *encoding)
{
    (void)user;
    iconv_t converter = iconv_open("WCHAR_T", name);
    if ((intptr_t)converter == -1)
        return XML_STATUS_ERROR;
    for (int code = 0; code < 256; code++)
        encoding->map[code] = decode(converter, &(char){(char)code}, 1);
    encoding->data = converter;
    encoding->convert = decode_pair;
    encoding->release = close_converter;
    return XML_STATUS_OK;
}

/* expat hands its allocator no pointer of the caller's. */
static _Thread_local const ssm_context *reading_context;

static void *reallocate(void *block, size_t size)
{
    return reading_context->allocator(block, size ? size : 1, reading_context->allocator_user);
}

static void *allocate(size_t size)
{
    return reallocate(NULL, size);
}

static void release(void *block)
{
    if (block)
        reading_context->allocator(block, 0, reading_context->allocator_user);
}

static void free_parser(void *resource)
{
    const Reader *reader = resource;
    XML_ParserFree(reader->parser);
    reading_context = reader->outer_context;
}

NO_RETURN static void fail_parse(const Reader *reader)
{
    enum XML_Error error = XML_GetErrorCode(reader->parser);
    if (reader->has_failed)
        job_rethrow(reader->job);
    if (error == XML_ERROR_NO_MEMORY)
        job_fail_memory(reader->job);
    if (error == XML_ERROR_AMPLIFICATION_LIMIT_BREACH)
        job_fail(reader->job, current_line(reader),
                 "entities expand past the limit of %d times the document; write their text in place",
                 MOST_AMPLIFICATION);
    if (!reader->depth && !reader->name)
        job_fail(reader->job, current_line(reader), "this is not XML (%s); give a Part 28 document",
                 XML_ErrorString(error));
    bool is_cut = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN ||
                  error == XML_ERROR_PARTIAL_CHAR;
    job_fail(reader->job, current_line(reader), "%s; correct the file or export it again",
             is_cut ? "the document is truncated" : XML_ErrorString(error));
}

void xml_read(Job *job, XmlSource *read, void *source, const XmlHandlers *handlers)
{
    Reader *reader = NEW(job->arena, Reader, 1);
    *reader = (Reader){.job = job, .handlers = handlers, .outer_context = reading_context};
    reading_context = job->context;
    job_defer(job, free_parser, reader);
    XML_Parser parser = reader->parser =
        XML_ParserCreate_MM(NULL, &(XML_Memory_Handling_Suite){allocate, reallocate, release}, NULL);
    if (!parser)
        job_fail_memory(job);
    XML_SetUserData(parser, reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetProcessingInstructionHandler(parser, on_instruction);
    XML_SetExternalEntityRefHandler(parser, on_external_entity);
    XML_SetSkippedEntityHandler(parser, on_skipped_entity);
    XML_SetUnknownEncodingHandler(parser, on_unknown_encoding, NULL);
    XML_SetBillionLaughsAttackProtectionActivationThreshold(parser, FREE_EXPANSION);
    XML_SetBillionLaughsAttackProtectionMaximumAmplification(parser, MOST_AMPLIFICATION);
    for (size_t size = 1; size;) {
        void *buffer = XML_GetBuffer(parser, PIECE_SIZE);
        if (!buffer)
            job_fail_memory(job);
        size = read(source, buffer, PIECE_SIZE);
        if (XML_ParseBuffer(parser, (int)size, !size) != XML_STATUS_OK || reader->has_failed)
            fail_parse(reader);
    }
    job_release(job, reader);
}
