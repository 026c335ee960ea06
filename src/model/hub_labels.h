/* Hub labels are part of the graph layer. */
#include "graph/hub_labels.h"
