/* The ladder of bounds. Each rung is slower and tighter than the one below. */
#include "proof/proof.h"

#include "proof/ascent.h"
#include "proof/lp/tree.h"

void proof_run(Standing *standing, const Improver *improver, double deadline)
{
    Host *host = standing->host;
    HostMark mark = host_mark(host);
    ascent_prove(standing, deadline);
    host_release(host, mark);
    branch_and_cut(standing, improver, deadline);
    host_release(host, mark);
}
