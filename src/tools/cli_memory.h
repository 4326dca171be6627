/* How a command's process gets its memory. */
#ifndef TOOLS_CLI_MEMORY_H
#define TOOLS_CLI_MEMORY_H

#include <stepsmith/context.h>

/* As ssm_context_new, with the heap on huge pages where the system has them. Call it once, before other work.
 */
ssm_context *memory_new_context(void);

#endif
