#pragma once

/// \file
/// Shares a job's progress and cancellation among its steps.

#include <facilitycover/cover.h>

namespace facilitycover::plugin {

/// The same options for a step that takes the progress from one fraction to another.
inline Options partOf(Options options, double from, double to) {
    if (options.progress)
        options.progress = [whole = options.progress, from, to](Progress progress) {
            progress.fraction = from + (to - from) * progress.fraction;
            whole(progress);
        };
    return options;
}

inline void showProgress(const Options& options, double fraction) {
    if (options.progress)
        options.progress({fraction});
}

inline void throwIfCancelled(const Options& options) {
    if (options.cancelled && options.cancelled())
        throw Cancelled();
}

} // namespace facilitycover::plugin
