/* --xslt: a stylesheet between the writers and their output. */
#ifndef FORMATS_XSLT_XSLT_H
#define FORMATS_XSLT_XSLT_H

#include "base/sink.h"

typedef struct Stylesheet Stylesheet;

/* NULL unless --xslt is set. Otherwise all that goes to `sink` is held back, in the memory of `job`, which
 * must outlast the sink's writers and is not theirs. Fails if there is no such stylesheet. */
Stylesheet *xslt_intercept(Job *job, Sink *sink);
const char *xslt_path(const Stylesheet *sheet);

/* Takes what was held back as one XML document, and writes the stylesheet's result in its place. */
void xslt_finish(Job *job, Stylesheet *sheet, Sink *sink);

/* The file that --xslt names. */
const char *xslt_locate(Job *job, const char *name);

#endif
