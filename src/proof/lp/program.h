/* Writes a relaxation out as a linear program, and reads the solution back into it. */
#ifndef ORIENTEERING_PROGRAM_H
#define ORIENTEERING_PROGRAM_H

#include "proof/lp/relaxation.h"

LpOutcome program_solve(Relaxation *relaxation, LpLimits limits);

#endif
