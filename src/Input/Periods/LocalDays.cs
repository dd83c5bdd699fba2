namespace GotEval.Input.Periods;

/// <summary>Refuses days that were saved as their local midnight in UTC, where that would put them on the day before or on none.</summary>
internal static class LocalDays
{
    /// <summary>Many zones fit any few midnights, and these are the ones that most users will know as theirs.</summary>
    private const string WellKnown =
        "Europe/Berlin Europe/London Europe/Athens Europe/Moscow America/New_York America/Chicago America/Denver America/Los_Angeles "
        + "America/Sao_Paulo Asia/Dubai Asia/Kolkata Asia/Bangkok Asia/Shanghai Asia/Tokyo Australia/Sydney Pacific/Auckland";

    public static void Refuse(IReadOnlyList<PeriodColumn> columns, IReadOnlyList<WrittenPeriod> standing, CalendarOptions options)
    {
        var isBesideDays = columns
            .Select(column => column.Written)
            .Append([.. standing])
            .Any(periods => periods.Any(IsDay) && periods.All(period => period.Clock is null));
        foreach (var column in columns.Where(column => isBesideDays || (options.Pool is not null && HasOffsets(column))))
        {
            var dates = column.Targets.Where(i => column.Written[i].IsRealDate).Order().ToList();
            if (
                dates.Exists(i => column.Written[i].Local.TimeOfDay != TimeSpan.Zero)
                && dates.Exists(i => column.Written[i].Universal.TimeOfDay != TimeSpan.Zero)
                && dates.Select(i => column.Written[i].Universal.TimeOfDay).Distinct().Count() <= 2
                && dates.DistinctBy(i => column.Written[i].Universal.AddHours(12).Date).Count() == dates.Count
                && Zones().FirstOrDefault(zone => ZoneClock.AreMidnights(column, zone)) is { } zone
            )
            {
                var example = dates.Find(i => column.Written[i].Local.TimeOfDay != TimeSpan.Zero);
                throw column.Error(
                    example,
                    $"and the other periods look like local midnights saved in UTC. Name their zone, such as --period-zone {zone.Id}."
                );
            }
        }
    }

    private static bool IsDay(WrittenPeriod period) => period.IsRealDate || period.NamedStep is not null;

    private static bool HasOffsets(PeriodColumn column) => column.HoldsInstants || column.Written.Any(period => period.Offset is not null);

    private static IEnumerable<TimeZoneInfo> Zones() =>
        TimeZoneInfo
            .GetSystemTimeZones()
            .OrderBy(zone => WellKnown.IndexOf(zone.Id, StringComparison.Ordinal) is var at and >= 0 ? at : int.MaxValue);
}
