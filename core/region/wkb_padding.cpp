#include "region/wkb_padding.h"

#include <algorithm>
#include <cstdint>

namespace facilitycover {
namespace {

enum WkbType : std::uint32_t { WkbPoint = 1, WkbLine, WkbPolygon, WkbFirstCollection, WkbLastCollection = 7 };
constexpr std::size_t pointBytes = 16;
constexpr int maxNesting = 32;

/// Each step returns false when the input ends early.
class Padder {
public:
    explicit Padder(const Wkb& input) : next_(input.begin()), end_(input.end()) {
        output.reserve(input.size() + 64);
    }

    bool copyGeometry(int depth) {
        if (depth > maxNesting || !copy(1))
            return false;
        littleEndian_ = output.back() != 0;
        std::uint32_t type = 0;
        if (!copyNumber(type) || type < WkbPoint || type > WkbLastCollection)
            return false;
        if (type == WkbPoint)
            return copy(pointBytes);
        if (type == WkbLine)
            return copyLine(2);
        std::uint32_t members = 0;
        bool whole = copyNumber(members);
        for (std::uint32_t k = 0; whole && k < members; ++k)
            whole = type == WkbPolygon ? copyLine(4) : copyGeometry(depth + 1);
        return whole;
    }

    Wkb output;

private:
    bool copy(std::size_t bytes) {
        if (bytes > static_cast<std::size_t>(end_ - next_))
            return false;
        const auto from = next_;
        next_ += static_cast<std::ptrdiff_t>(bytes);
        output.insert(output.end(), from, next_);
        return true;
    }

    bool copyNumber(std::uint32_t& number) {
        if (!copy(4))
            return false;
        for (std::size_t k = 0; k < 4; ++k)
            number = number << 8U | output[output.size() - (littleEndian_ ? k + 1 : 4 - k)];
        return true;
    }

    bool copyLine(unsigned char fewest) {
        std::uint32_t points = 0;
        if (!copyNumber(points))
            return false;
        if (points > 0 && points < fewest)
            output[output.size() - (littleEndian_ ? 4 : 1)] = fewest;
        if (!copy(points * pointBytes))
            return false;
        for (; points > 0 && points < fewest; ++points)
            output.insert(output.end(), next_ - pointBytes, next_);
        return true;
    }

    Wkb::const_iterator next_;
    Wkb::const_iterator end_;
    bool littleEndian_ = true;
};

} // namespace

std::optional<Wkb> withShortLinesPadded(const Wkb& wkb) {
    Padder padder(wkb);
    return padder.copyGeometry(0) ? std::optional(std::move(padder.output)) : std::nullopt;
}

} // namespace facilitycover
