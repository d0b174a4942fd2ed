#pragma once

#include "support/crs_choice.h"

#include <facilitycover/reprojection.h>
