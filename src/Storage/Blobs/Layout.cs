namespace GotEval.Storage.Blobs;

/// <summary>Where each kind of blob lives in a store.</summary>
internal static class Layout
{
    public const string Runs = "runs/";
    public const string Active = "active/";
    public const string Manifests = "manifests/";
    public const string Summaries = "summaries/";
    public const string Costs = "costs/";
    public const string Products = "products/";
    public const string Inputs = "inputs/";
    public const string Exchange = "exchange/";
    public const string Results = "results/";
    public const string Requests = "requests/";
    public const string Attempts = "attempts/";
    public const string Leases = "leases/";
    public const string Turns = "turns/";
    public const string Schedules = "schedules/";
    public const string Servers = "servers/";
    public const string Scorecards = "scorecards/";
    public const string Sheets = "sheets/";
    public const string Scores = "scores/";
    public const string Sources = "sources/";
    public const string Corrections = "corrections/";
    public const string Deliveries = "deliveries/";
    public const string Inbox = "inbox/";
}
