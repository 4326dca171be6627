/* libxslt and libxml2, loaded on first use so that no command pays for them otherwise. */
#ifndef FORMATS_XSLT_LIBRARY_H
#define FORMATS_XSLT_LIBRARY_H

#include <libxml/parser.h>
#include <libxslt/security.h>
#include <libxslt/transform.h>
#include <libxslt/xsltutils.h>

#include "base/job.h"

// NOLINTBEGIN(bugprone-macro-parentheses): the argument is a member's name
#define IMPORTED(name) __typeof__(name) *name
// NOLINTEND(bugprone-macro-parentheses)

typedef struct {
    IMPORTED(xmlGcMemGet);
    IMPORTED(xmlGcMemSetup);
    IMPORTED(xmlReadMemory);
    IMPORTED(xmlReadFile);
    IMPORTED(xmlFreeDoc);
    IMPORTED(xmlSetGenericErrorFunc);
    IMPORTED(xmlGetExternalEntityLoader);
    IMPORTED(xmlSetExternalEntityLoader);
    IMPORTED(xmlNoNetExternalEntityLoader);
    IMPORTED(xmlOutputBufferCreateIO);
    IMPORTED(xmlOutputBufferClose);
    IMPORTED(xmlFindCharEncodingHandler);
    IMPORTED(xsltSetGenericErrorFunc);
    IMPORTED(xsltNewSecurityPrefs);
    IMPORTED(xsltFreeSecurityPrefs);
    IMPORTED(xsltSetSecurityPrefs);
    IMPORTED(xsltSecurityForbid);
    IMPORTED(xsltGetDefaultSecurityPrefs);
    IMPORTED(xsltSetDefaultSecurityPrefs);
    IMPORTED(xsltParseStylesheetDoc);
    IMPORTED(xsltFreeStylesheet);
    IMPORTED(xsltApplyStylesheet);
    IMPORTED(xsltSaveResultTo);
    void (*exsltRegisterAll)(void); /* NULL where EXSLT is not installed */
} XsltLibrary;

/* The libraries stay loaded. */
XsltLibrary xslt_library_load(Job *job);

/* Runs `work`. libxslt crashes or drops output when an allocation fails, so then the work is abandoned, with
 * all the memory and locks that libxslt holds: this call and every later one give false. */
bool xslt_library_run(const XsltLibrary *library, void (*work)(void *argument), void *argument);

#endif
