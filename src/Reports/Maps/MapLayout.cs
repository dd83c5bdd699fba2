using GotEval.Contracts;
using GotEval.Contracts.Demand;
using GotEval.Reports.Markup;
using NetTopologySuite.Geometries;

namespace GotEval.Reports.Maps;

/// <summary>Where each locale stands in a picture. Outlying parts of the United States go in insets under the mainland.</summary>
internal sealed class MapLayout
{
    private const double InsetHeight = 96;
    private const double Gap = 6;

    /// <summary>The built-in coasts are some kilometres off, which on a narrower map puts a harbour's stores in the sea.</summary>
    private const double NarrowestForCoasts = 500;

    private static readonly Envelope Mainland = new(-125.5, -66.5, 24, 49.5);

    /// <summary>Longitudes run west from −180, so that the Aleutians and Guam need no second box.</summary>
    private static readonly Region[] Outlying =
    [
        new("Alaska", new Envelope(-188, -129.9, 51, 71.5), 150),
        new("Hawaii", new Envelope(-160.6, -154.6, 18.7, 22.4), 110) { Leeway = 10 },
        new("Puerto Rico", new Envelope(-67.4, -64.5, 17.6, 18.6), 110),
        new("Guam", new Envelope(-215.6, -213.8, 13.1, 15.4), 90),
        new("Samoa", new Envelope(-171, -169.3, -14.5, -14), 90),
    ];

    private readonly Coordinate[] _places;
    private readonly Pane[] _paneOf;
    private readonly List<Pane> _panes = [];

    public MapLayout(Geography geography, Outlines? outlines)
    {
        _places = [.. geography.Locales.Select(locale => new Coordinate(locale.X, locale.Y))];
        IsPlanar = geography.Coordinates == GeographyKind.Euclidean;
        InMiles = geography.Unit == "mi";
        var regions = Array.ConvertAll(_places, place => IsPlanar ? null : Array.Find(Outlying, region => region.Holds(place)));
        var rest = _places.Where((_, locale) => regions[locale] is null).ToList();
        var hasInsets = rest.Count > 0 && rest.Count < _places.Length && rest.TrueForAll(Mainland.Contains);
        var main = MainPane(hasInsets ? rest : [.. _places], outlines, areasAreLocales: geography.Outlines is not null, hasInsets);
        _panes.Add(main);
        _paneOf = Array.ConvertAll(_places, _ => main);
        foreach (var region in Outlying.Where(region => hasInsets && regions.Contains(region)))
        {
            var members = Enumerable.Range(0, _places.Length).Where(locale => regions[locale] == region).ToList();
            var left = _panes.Count == 1 ? 0 : _panes[^1].Box.MaxX + Gap;
            _panes.Add(region.InsetAt(left, main.Box.MaxY + Gap, members.Select(locale => _places[locale])));
            foreach (var locale in members)
            {
                _paneOf[locale] = _panes[^1];
            }
        }
    }

    public bool IsPlanar { get; }

    public bool InMiles { get; }

    /// <summary>Whether the map shows as little as a city or a small region.</summary>
    public bool IsLocal => Panes[0].WidthInKm < NarrowestForCoasts;

    /// <summary>The main one, then any insets.</summary>
    public IReadOnlyList<Pane> Panes => _panes;

    public double Height => _panes[^1].Box.MaxY;

    public Coordinate PlaceOf(int locale) => _paneOf[locale].Place(_paneOf[locale].Projection.Point(_places[locale]));

    /// <summary>The two ends of each stroke that shows a lane.</summary>
    public IEnumerable<Coordinate[]> StrokesOf(int from, int to) =>
        _paneOf[from] is var pane && pane == _paneOf[to]
            ? pane.Projection.Lane(_places[from], _places[to]).Select(ends => Array.ConvertAll(ends, pane.Place))
            :
            [
                [PlaceOf(from), PlaceOf(to)],
            ];

    private Pane MainPane(List<Coordinate> places, Outlines? outlines, bool areasAreLocales, bool hasInsets)
    {
        var projection = IsPlanar ? new Projection() : Projection.Around(places);
        var seen = places.ConvertAll(projection.Point);
        var view = new Envelope(seen);

        // Locales are often the centres of areas, so the view widens to the areas around them, unless those merely lie behind and dwarf it.
        var limit = view.Copy();
        limit.ExpandBy(0.6 * Math.Max(view.Width, view.Height));
        var around = (outlines ?? (IsPlanar ? null : Outlines.States))?.Rings.SelectMany(projection.Ring).Select(ring => new Envelope(ring))
            ?? [];
        foreach (
            var area in around.Where(area =>
                !view.Contains(area) && (areasAreLocales || limit.Contains(area)) && seen.Exists(area.Contains)
            )
        )
        {
            view.ExpandToInclude(area);
        }

        var margin =
            IsPlanar ? 44
            : hasInsets ? 10
            : 36;
        var height = view.Width > 0 ? ((Svg.Width - (2 * margin)) * view.Height / view.Width) + (2 * margin) : Svg.Width;
        return new Pane(projection, view, new Envelope(0, Svg.Width, 0, Math.Round(Math.Clamp(height, 280, 520))), margin);
    }

    private sealed record Region(string Name, Envelope Bounds, double Width)
    {
        /// <summary>Degrees beyond the bounds that still count. The centre of an area with far islands lies out at sea.</summary>
        public double Leeway { get; init; }

        public bool Holds(Coordinate place) =>
            Bounds.Distance(new Envelope(new Coordinate(Projection.Wrap(place.X + 180) - 180, place.Y))) <= Leeway;

        public Pane InsetAt(double left, double top, IEnumerable<Coordinate> members)
        {
            var middle = Bounds.Centre;
            Coordinate[] rim =
            [
                new(Bounds.MinX, Bounds.MinY),
                new(Bounds.MaxX, Bounds.MinY),
                new(middle.X, Bounds.MinY),
                new(Bounds.MinX, Bounds.MaxY),
                new(Bounds.MaxX, Bounds.MaxY),
            ];
            var projection = Projection.Around(rim);
            return new Pane(
                projection,
                new Envelope(rim.Concat(members).Select(projection.Point)),
                new Envelope(left, left + Width, top, top + InsetHeight),
                6
            )
            {
                Title = Name,
            };
        }
    }
}
