/* How a command's process gets its memory. */
#ifndef TOOLS_CLI_MEMORY_H
#define TOOLS_CLI_MEMORY_H

/* Puts the heap on huge pages, where the system has them. Call it once, before other work. */
void memory_prepare(void);

#endif
