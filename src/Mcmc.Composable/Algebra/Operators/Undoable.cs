namespace Mcmc;

/// <summary>What an operator needs of a part whose move it may undo by a Metropolis correction.</summary>
internal static class Undoable
{
    public static void Require(Transition part, string operatorName, string argument)
    {
        if (!part.IsReversible)
        {
            const string Advice = "Use its Palindrome(), or declare a kernel of your own reversible.";
            throw new ArgumentException($"{operatorName} needs reversible parts, and {part.Name} is not known to be. {Advice}", argument);
        }

        if (part.RemembersAnywhere)
        {
            throw new ArgumentException(
                $"{operatorName} may undo a move of {part.Name}, but cannot undo what that keeps hidden, such as a momentum.", argument);
        }
    }

    /// <summary>The two halves of a palindrome tune apart, and the correction would then be wrong.</summary>
    public static void RequireTuned<TState>(Stepper<TState> part, string operatorName)
    {
        if (part.Tuned is { IsReversible: false } tuned)
        {
            throw new InvalidOperationException(
                $"{operatorName} needs reversible parts, and {tuned.Name} is no longer reversible now that its parts have each been tuned. " +
                "Give those parts fixed settings, or combine them with Mix.");
        }
    }
}
