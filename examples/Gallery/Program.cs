using System.Globalization;
using Gallery;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
return Examples.Run(args, Console.Out, Console.Error);
