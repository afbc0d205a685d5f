#include "files/spline_file.h"
