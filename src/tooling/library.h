/* The two sources of tools. */
#ifndef TOOLING_LIBRARY_H
#define TOOLING_LIBRARY_H

#include "base/input.h"
#include "tooling/tooling.h"

void library_add_built_in(Arena *arena, Tooling *tooling);

/* Fails if a library of that many bytes is too large. */
void library_check_size(Job *job, uint64_t size);
/* CSV or a LinuxCNC tool table, as stepsmith-tools(5) describes them. */
void library_read(Job *job, Input input, Tooling *tooling);

/* Gives the sizes that are 0 their usual values, and the tool its outline and, if it has none, a name. */
void library_add_lathe_tool(Arena *arena, Tooling *tooling, LatheTool tool);

#endif
