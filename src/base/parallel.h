/* Independent pieces of work, spread over threads with the same result at any thread count. */
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include "base/array.h"
#include "base/job.h"

/* `worker` is a job of its own: allocate only from worker->arena, which joins the caller's job at the end,
 * or from scratch arenas opened on it. */
typedef void ParallelWork(Job *worker, Index index, void *argument);

/* Calls `work` for each index below `count`. A thread is started only for every `grain` indices, so choose
 * a grain worth a millisecond. Messages come in index order, and the failure of the lowest index wins.
 */
void parallel_for(Job *job, Index count, Index grain, ParallelWork *work, void *argument);

#endif
