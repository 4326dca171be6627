#include "formats/xslt/library.h"

#include <dlfcn.h>
#include <string.h>

static void import(Job *job, void *handle, const char *name, void *function)
{
    void *address = dlsym(handle, name);
    if (!address)
        job_fail(job, 0, "libxslt lacks %s; use --xml and xsltproc instead", name);
    memcpy(function, &address, sizeof address);
}

#define IMPORT(name) import(job, handle, #name, &library.name)

XsltLibrary xslt_library_load(Job *job)
{
    void *handle = dlopen("libxslt.so.1", RTLD_NOW);
    if (!handle)
        job_fail(job, 0, "--xslt needs libxslt (%s); install it, or write --xml", dlerror());
    XsltLibrary library = {0};
    IMPORT(xmlGcMemGet);
    IMPORT(xmlGcMemSetup);
    IMPORT(xmlReadMemory);
    IMPORT(xmlReadFile);
    IMPORT(xmlFreeDoc);
    IMPORT(xmlSetGenericErrorFunc);
    IMPORT(xmlGetExternalEntityLoader);
    IMPORT(xmlSetExternalEntityLoader);
    IMPORT(xmlNoNetExternalEntityLoader);
    IMPORT(xmlOutputBufferCreateIO);
    IMPORT(xmlOutputBufferClose);
    IMPORT(xmlFindCharEncodingHandler);
    IMPORT(xsltSetGenericErrorFunc);
    IMPORT(xsltNewSecurityPrefs);
    IMPORT(xsltFreeSecurityPrefs);
    IMPORT(xsltSetSecurityPrefs);
    IMPORT(xsltSecurityForbid);
    IMPORT(xsltGetDefaultSecurityPrefs);
    IMPORT(xsltSetDefaultSecurityPrefs);
    IMPORT(xsltParseStylesheetDoc);
    IMPORT(xsltFreeStylesheet);
    IMPORT(xsltApplyStylesheet);
    IMPORT(xsltSaveResultTo);

    handle = dlopen("libexslt.so.0", RTLD_NOW);
    if (handle)
        IMPORT(exsltRegisterAll);
    return library;
}

/* libxml2 has one allocator for the process, so other threads' calls pass through these too. */
static struct {
    xmlFreeFunc release;
    xmlMallocFunc allocate, allocate_text;
    xmlReallocFunc reallocate;
    xmlStrdupFunc duplicate;
} own;
static _Thread_local jmp_buf *way_out;
static bool is_abandoned;

static void *checked(void *block, size_t size)
{
    if (!block && size && way_out)
        longjmp(*way_out, 1);
    return block;
}

static void *allocate(size_t size)
{
    return checked(own.allocate(size), size);
}

static void *allocate_text(size_t size)
{
    return checked(own.allocate_text(size), size);
}

static void *reallocate(void *block, size_t size)
{
    return checked(own.reallocate(block, size), size);
}

static char *duplicate(const char *text)
{
    return checked(own.duplicate(text), text != NULL);
}

static bool attempt(void (*work)(void *argument), void *argument)
{
    if (setjmp(*way_out))
        return false;
    work(argument);
    return true;
}

bool xslt_library_run(const XsltLibrary *library, void (*work)(void *argument), void *argument)
{
    jmp_buf recovery;
    way_out = &recovery;
    library->xmlGcMemGet(&own.release, &own.allocate, &own.allocate_text, &own.reallocate, &own.duplicate);
    library->xmlGcMemSetup(own.release, allocate, allocate_text, reallocate, duplicate);
    bool is_done = !is_abandoned && attempt(work, argument);
    is_abandoned = !is_done;
    library->xmlGcMemSetup(own.release, own.allocate, own.allocate_text, own.reallocate, own.duplicate);
    way_out = NULL;
    return is_done;
}
