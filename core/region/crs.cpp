#include <facilitycover/crs.h>

#include "geometry/vec3.h"

#include <proj.h>
#include <proj_experimental.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <vector>

namespace facilitycover {
namespace {

struct Destroy {
    void operator()(PJ* object) const { proj_destroy(object); }
    void operator()(PJ_CONTEXT* context) const { proj_context_destroy(context); }
};
using Object = std::unique_ptr<PJ, Destroy>;

/// Real files overshoot the poles by rounding. This share of a turn, about 4 m, is forgiven.
constexpr double poleOvershoot = 1e-7;

/// PROJ objects are not thread-safe, so each concurrent caller borrows one of these.
struct Transformer {
    std::unique_ptr<PJ_CONTEXT, Destroy> context{proj_context_create()};
    Object crs;
    Object toWgs84;

    explicit Transformer(const std::string& definition) {
        PJ_CONTEXT* handle = context.get();
        proj_log_level(handle, PJ_LOG_NONE);
        const bool bareProjString =
            definition.rfind('+', 0) == 0 && definition.find("type=crs") == std::string::npos;
        crs.reset(proj_create(handle, (bareProjString ? definition + " +type=crs" : definition).c_str()));
        if (crs && proj_get_type(crs.get()) == PJ_TYPE_COMPOUND_CRS)
            crs.reset(proj_crs_get_sub_crs(handle, crs.get(), 0));
        const Object wgs84(proj_create(handle, "EPSG:4326"));
        if (crs && wgs84 && proj_get_type(crs.get()) != PJ_TYPE_GEOCENTRIC_CRS) {
            const Object inAxisOrder(
                proj_create_crs_to_crs_from_pj(handle, crs.get(), wgs84.get(), nullptr, nullptr));
            if (inAxisOrder)
                toWgs84.reset(proj_normalize_for_visualization(handle, inAxisOrder.get()));
        }
        if (!toWgs84)
            throw Error(Error::Cause::BadCrs, "The CRS cannot be related to positions on the Earth. Give the "
                                              "layer's true CRS, or measure in the plane.");
    }

    double fullTurn() const {
        PJ_CONTEXT* handle = context.get();
        const Object base(proj_get_type(crs.get()) == PJ_TYPE_BOUND_CRS
                              ? proj_get_source_crs(handle, crs.get())
                              : proj_clone(handle, crs.get()));
        const Object axes(proj_crs_get_coordinate_system(handle, base.get()));
        if (!axes || proj_cs_get_type(handle, axes.get()) != PJ_CS_TYPE_ELLIPSOIDAL)
            return 0;
        double radiansPerUnit = degree;
        proj_cs_get_axis_info(handle, axes.get(), 0, nullptr, nullptr, nullptr, &radiansPerUnit, nullptr,
                              nullptr, nullptr);
        return std::round(2 * pi / radiansPerUnit * 1e6) / 1e6; // WKT rounds the factor
    }
};

} // namespace

struct Crs::Data {
    std::string definition;
    std::string name;
    double fullTurn = 0;
    std::mutex mutex;
    std::vector<std::unique_ptr<Transformer>> idle;

    std::optional<Point> transform(PJ_DIRECTION direction, Point from) {
        if (!std::isfinite(from.x) || !std::isfinite(from.y))
            return std::nullopt;
        std::unique_ptr<Transformer> transformer;
        {
            const std::lock_guard lock(mutex);
            if (!idle.empty()) {
                transformer = std::move(idle.back());
                idle.pop_back();
            }
        }
        if (!transformer)
            transformer = std::make_unique<Transformer>(definition);
        proj_errno_reset(transformer->toWgs84.get());
        const PJ_XY to =
            proj_trans(transformer->toWgs84.get(), direction, proj_coord(from.x, from.y, 0, HUGE_VAL)).xy;
        {
            const std::lock_guard lock(mutex);
            idle.push_back(std::move(transformer));
        }
        if (!std::isfinite(to.x) || !std::isfinite(to.y))
            return std::nullopt;
        return Point{to.x, to.y};
    }
};

Crs::Crs(const std::string& definition) : data_(std::make_shared<Data>()) {
    auto transformer = std::make_unique<Transformer>(definition);
    const char* name = proj_get_name(transformer->crs.get());
    data_->definition = definition;
    data_->name = name != nullptr ? name : "unknown";
    data_->fullTurn = transformer->fullTurn();
    data_->idle.push_back(std::move(transformer));
}

std::optional<LonLat> Crs::toLonLat(Point point) const {
    if (const double turn = fullTurn(); turn > 0) {
        if (std::abs(point.y) > turn * (0.25 + poleOvershoot) || std::abs(point.x) > 1.5 * turn)
            return std::nullopt;
        point.y = std::clamp(point.y, -turn / 4, turn / 4);
    }
    const std::optional<Point> degrees = data_->transform(PJ_FWD, point);
    if (!degrees || std::abs(degrees->y) > 90 + 360 * poleOvershoot)
        return std::nullopt;
    return LonLat{degrees->x, std::clamp(degrees->y, -90.0, 90.0)};
}

std::optional<Point> Crs::fromLonLat(LonLat position) const {
    return data_->transform(PJ_INV, {position.lon, position.lat});
}

double Crs::fullTurn() const {
    return data_->fullTurn;
}

const std::string& Crs::name() const {
    return data_->name;
}

} // namespace facilitycover
