#include "proof/ascent.h"

#include "proof/proof.h"

void ascent_prove(Standing *standing, double deadline)
{
    if (host_now(standing->host) < deadline)
        proof_quick(standing);
}
