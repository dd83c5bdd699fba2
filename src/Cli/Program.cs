using GotEval.Cli;

return await Invocation.RunAsync(CommandTree.Create(), args);
