#include "input/road_reader.h"

#include "input/road_tags.h"
#include "reading/number_column.h"
#include "support/shapes.h"

#include <qgsexception.h>

#include <cmath>

namespace facilitycover::plugin {
namespace {

class RoadReader {
    Q_DECLARE_TR_FUNCTIONS(RoadReader)

public:
    RoadReader(const FeatureStream& stream, const RoadSettings& settings, RunLog& log)
        : stream_(stream), settings_(settings), log_(log), tags_(stream.fields, settings.rules) {
        if (!tags_.arePresent() && settings.rules != RoadRules::Car)
            throw QgsProcessingException(
                tr("ROAD_RULES chooses among OpenStreetMap's tags, and ROADS has no field \"highway\" or "
                   "\"fclass\". Leave it at its default, and give the speed as DEFAULT_SPEED."));
        if (!settings.directionField.isEmpty())
            direction_ = fieldNamedBy("DIRECTION_FIELD", settings.directionField, "ROADS", stream.fields);
        if (!settings.speedField.isEmpty())
            numbers_.emplace("SPEED_FIELD", settings.speedField, "ROADS", stream);
        if (numbers_ && !settings.needsSpeeds()) {
            numbers_.reset();
            log.warn(tr("SPEED_FIELD is not used: speeds count only for the fastest way (STRATEGY=1), and "
                        "without COST_FIELD."));
        }
        if (!settings.costField.isEmpty())
            numbers_.emplace("COST_FIELD", settings.costField, "ROADS", stream);
    }

    std::shared_ptr<Roads> read() {
        const qint64 expected = stream_.count ? stream_.count() : -1;
        if (expected > static_cast<qint64>(maxRoadSegments))
            throw QgsProcessingException(
                tr("ROADS has %L1 features, and the limit is %L2 segments. Clip it to the region's "
                   "surroundings.")
                    .arg(expected)
                    .arg(maxRoadSegments));
        if (stream_.narrowTo)
            stream_.narrowTo(tags_.columns() << direction_ << (numbers_ ? numbers_->index() : -1));
        constexpr qint64 featuresPerStep = 1024;
        qint64 seen = 0;
        for (QgsFeature feature; stream_.next(feature); ++seen) {
            log_.throwIfCancelled();
            if (expected > 0 && seen % featuresPerStep == 0)
                log_.showReading(static_cast<double>(seen) / static_cast<double>(expected));
            take(feature);
        }
        for (const Road& road : waiting_)
            add(road);
        tell();
        RuleLayer layer{"ROADS", stream_.crs, {}, {}, toRectangle(box_)};
        layer.fromTable = stream_.fromTable;
        return std::make_shared<Roads>(std::move(layer), std::move(lines_), settings_);
    }

private:
    struct Road {
        std::vector<Polyline> parts;
        RoadTraits traits;
        NumberColumn::Cell number = {}; ///< its cost or its speed
    };

    void take(const QgsFeature& feature) {
        const QgsGeometry shape = feature.geometry();
        if (shape.isEmpty()) {
            ++empty_;
            return;
        }
        const bool isLine = shape.type() == compat::lineGeometry;
        if (!isLine && (hasPart(shape, compat::pointGeometry) || hasPart(shape, compat::polygonGeometry)))
            ++noLines_;
        if (!isLine && !hasPart(shape, compat::lineGeometry))
            return;
        const TaggedWay way = tags_.wayOf(feature);
        if (way.use != TaggedWay::Use::Road) {
            ++(way.use == TaggedWay::Use::NoRoad ? noRoads_ : forbidden_);
            return;
        }
        Road road{linesOf(shape), traitsOf(feature, way)};
        if (!measure(road.parts, feature.id())) {
            ++withoutLength_;
            return;
        }
        if (numbers_)
            road.number = numbers_->read(feature);
        oddLimits_ += way.hasOddLimit && settings_.needsSpeeds() && !(road.number.number > 0.0) ? 1 : 0;
        if (road.number.doubtfulMark.isNull())
            add(road);
        else
            waiting_.push_back(std::move(road));
    }

    /// Returns whether the line has any length.
    bool measure(const std::vector<Polyline>& parts, QgsFeatureId id) {
        Box own;
        bool hasLength = false;
        for (const Polyline& part : parts) {
            for (const Point point : part) {
                if (!std::isfinite(point.x) || !std::isfinite(point.y))
                    throw QgsProcessingException(
                        tr("Feature %1 of ROADS has a coordinate that is infinite or not a number. Correct "
                           "it, or delete the feature.")
                            .arg(id));
                own.add(point);
                hasLength = hasLength || point.x != part.front().x || point.y != part.front().y;
            }
        }
        if (hasLength)
            box_.add(own);
        return hasLength;
    }

    std::optional<Direction> directionInField(const QgsFeature& feature) {
        const QVariant value = feature.attribute(direction_);
        if (compat::isBlank(value))
            return std::nullopt;
        const QString text = value.toString();
        if (text == settings_.bothValue)
            return Direction::Both;
        if (text == settings_.forwardValue)
            return Direction::Forward;
        if (text == settings_.backwardValue)
            return Direction::Backward;
        if (++oddDirections_ == 1)
            firstOddDirection_ = text;
        return std::nullopt;
    }

    RoadTraits traitsOf(const QgsFeature& feature, const TaggedWay& way) {
        const Direction direction =
            directionInField(feature).value_or(way.direction.value_or(settings_.defaultDirection));
        RoadTraits traits;
        traits.speed = way.speed.value_or(settings_.defaultSpeed);
        traits.forward = direction != Direction::Backward;
        traits.backward = direction != Direction::Forward;
        traits.served = way.served;
        traits.open = way.open;
        oneWay_ += direction != Direction::Both ? 1 : 0;
        return traits;
    }

    void add(const Road& road) {
        RoadTraits traits = road.traits;
        const NumberColumn::Cell& cell = road.number;
        if (numbers_ && !settings_.costField.isEmpty()) {
            if (cell.isEmpty || cell.number.value_or(0) < 0)
                numbers_->refuse(cell, tr("Every road needs a cost of 0 or more. Correct it, or filter out "
                                          "the roads that are closed."));
            traits.cost = numbers_->valueOf(cell);
        } else if (numbers_ && cell.number > 0.0) {
            traits.speed = numbers_->valueOf(cell);
        } else if (numbers_) {
            ++oddSpeeds_;
        }
        lines_.add(road.parts, traits);
    }

    void tell() const {
        for (const QString& note : std::as_const(stream_.remarks->notes))
            log_.info(tr("ROADS: %1").arg(note));
        for (const QString& warning : std::as_const(stream_.remarks->warnings))
            log_.warn(tr("ROADS: %1").arg(warning));
        if (lines_.traits().empty())
            throw QgsProcessingException(
                noRoads_ + forbidden_ > 0
                    ? tr("By their tags, none of the %L1 lines of ROADS is a road that may be used. Choose "
                         "other ROAD_RULES; or if its field \"highway\" or \"fclass\" is not "
                         "OpenStreetMap's, "
                         "rename that.")
                          .arg(noRoads_ + forbidden_)
                    : tr("ROADS holds no lines. Check its filter and its selection, or choose another "
                         "layer."));
        log_.info((tags_.arePresent()
                       ? tr("Roads read by OpenStreetMap's tags: %L1, of which %L2 are one-way.")
                       : tr("Roads read: %L1, of which %L2 are one-way."))
                      .arg(lines_.traits().size())
                      .arg(oneWay_));
        const auto note = [&](qint64 count, const QString& text) {
            if (count > 0)
                log_.info(text.arg(count));
        };
        const auto warn = [&](qint64 count, const QString& text) {
            if (count > 0)
                log_.warn(text.arg(count));
        };
        if (noRoads_ + forbidden_ > 0)
            log_.warn(tr("Lines of ROADS left out by their tags: %L1 that are no roads under ROAD_RULES, and "
                         "%L2 that are private or closed to cars.")
                          .arg(noRoads_)
                          .arg(forbidden_));
        note(oddLimits_, tr("Roads whose maxspeed holds no number, and that get their class's speed: %L1."));
        warn(empty_, tr("Features of ROADS skipped for a null or empty geometry: %L1."));
        warn(noLines_, tr("Features of ROADS whose points or polygons are skipped: %L1."));
        warn(withoutLength_, tr("Lines of ROADS skipped because they have no length: %L1."));
        warn(oddSpeeds_,
             tr("Roads whose SPEED_FIELD holds no positive number, and that get the speed of their "
                "tags or DEFAULT_SPEED: %L1."));
        if (oddDirections_ > 0)
            log_.warn(
                tr("Roads whose DIRECTION_FIELD holds none of the given values, and that go by their tags "
                   "or DEFAULT_DIRECTION: %L1. The first holds \"%2\".")
                    .arg(oddDirections_)
                    .arg(firstOddDirection_.simplified()));
    }

    const FeatureStream& stream_;
    const RoadSettings& settings_;
    RunLog& log_;
    RoadTags tags_;
    int direction_ = -1;
    std::optional<NumberColumn> numbers_;

    RoadLines lines_;
    std::vector<Road> waiting_; ///< for the other rows to settle what their numbers mean
    Box box_;

    qint64 empty_ = 0;
    qint64 noLines_ = 0;
    qint64 withoutLength_ = 0;
    qint64 noRoads_ = 0;
    qint64 forbidden_ = 0;
    qint64 oneWay_ = 0;
    qint64 oddLimits_ = 0;
    qint64 oddSpeeds_ = 0;
    qint64 oddDirections_ = 0;
    QString firstOddDirection_;
};

} // namespace

std::shared_ptr<Roads> readRoads(const FeatureStream& stream, const RoadSettings& settings, RunLog& log) {
    return RoadReader(stream, settings, log).read();
}

} // namespace facilitycover::plugin
