namespace GotEval.Input.Periods;

/// <summary>Reads instants on the clock of the user's zone. Plain dates, and times with no offset, are on that clock already.</summary>
internal static class ZoneClock
{
    public static void Apply(IReadOnlyList<PeriodColumn> columns, TimeZoneInfo zone, bool isHourly)
    {
        // A column of midnights holds days, wherever they were written, unless it stands beside hours.
        var midnights = columns.Where(column => Dates(column).All(date => date.Local.TimeOfDay == TimeSpan.Zero)).ToList();
        foreach (var column in columns.Except(midnights))
        {
            Convert(column, zone, all: AreMidnights(column, zone));
        }

        if (isHourly || columns.SelectMany(Dates).Any(date => date.Local.TimeOfDay != TimeSpan.Zero))
        {
            midnights.ForEach(column => Convert(column, zone, all: false));
        }
    }

    public static IEnumerable<WrittenPeriod> Dates(PeriodColumn column) => column.Written.Where(period => period.IsRealDate);

    /// <summary>Whether each period of a column, taken as UTC if it has no offset, is a midnight in a zone.</summary>
    public static bool AreMidnights(PeriodColumn column, TimeZoneInfo zone) =>
        column
            .Targets.Select(i => column.Written[i])
            .Where(period => period.IsRealDate)
            .All(date => TimeZoneInfo.ConvertTimeFromUtc(date.Universal, zone).TimeOfDay == TimeSpan.Zero);

    /// <summary>The instant of a label, so that hours can be counted across a change of the clocks.</summary>
    public static DateTime InstantOf(WrittenPeriod label, TimeZoneInfo zone) =>
        label.Local
        - (
            label.Offset
            ?? (zone.IsAmbiguousTime(label.Local) ? zone.GetAmbiguousTimeOffsets(label.Local).Max() : zone.GetUtcOffset(label.Local))
        );

    private static void Convert(PeriodColumn column, TimeZoneInfo zone, bool all)
    {
        foreach (ref var period in column.Written.AsSpan())
        {
            if (period.IsRealDate && (period.Offset is not null || column.HoldsInstants || (all && period.Clock is not null)))
            {
                var local = TimeZoneInfo.ConvertTimeFromUtc(period.Universal, zone);
                var offset = local - period.Universal;
                var isRepeated = zone.IsAmbiguousTime(local) && offset < zone.GetAmbiguousTimeOffsets(local).Max();
                period = WrittenPeriod.Of(local) with { Clock = local.TimeOfDay, RepeatedAt = isRepeated ? offset : null };
                column.File.Describe("periods", $"on the clock of {zone.Id}");
            }
        }
    }
}
