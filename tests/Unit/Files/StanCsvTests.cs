using System.Globalization;
using System.Text;
using FsCheck;
using FsCheck.Fluent;

namespace Mcmc.Tests;

public sealed class StanCsvTests : IDisposable
{
    private const string CmdStan = """
        # stan_version_major = 2
        # method = sample (Default)
        #   sample
        #     num_samples = 4
        #     num_warmup = 3
        #     save_warmup = true
        #     thin = 2
        #             max_depth = 3
        #         metric_file =  (Default)
        lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,mu,z.1.1,z.2.1,z.1.2,z.2.2,pair:1,c.2.real
        -9,0.1,2,1,1,1,9.5,99,0,0,0,0,0,0
        -8,0.2,1,1,1,1,8.5,98,0,0,0,0,0,0
        # Adaptation terminated
        # Diagonal elements of inverse mass matrix:
        # 0.5, 1.25
        -7.25,0.9,0.75,3,7,0,7.5,1.125,11,21,12,22,nan,-inf
        -6.5,0.8,0.75,2,3,1,6.75,2.5e-07,11,21,12,22,-nan,+inf
        #
        #  Elapsed Time: 0.001 seconds (Warm-up)

        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_double_comes_back_bit_for_bit_in_any_culture()
    {
        var rng = new Rng(1);
        double[] notFinite = [double.PositiveInfinity, double.NegativeInfinity, double.NaN];
        double[] edges = [0, -0.0, double.Epsilon, double.MaxValue, double.MinValue, .. notFinite, 0.1 + 0.2, 1e21];
        double[] random = [.. Enumerable.Range(0, 2000).Select(_ => rng.Normal(0, 1) * Math.Pow(10, rng.Integer(600) - 300))];
        var draws = new GivenDraws([("x", [edges, random, [1.234, 5.678], []])]);

        CultureInfo.CurrentCulture = new("sv-SE");
        Draws read = RoundTrip(draws);
        Assert.Equal(Bits(draws), Bits(read));
        Assert.All(read.Statistic("log density").SelectMany(chain => chain), value => Assert.True(double.IsNaN(value)));

        static long[][] Bits(Draws draws) => [.. draws.Column("x").Select(chain => Array.ConvertAll(chain, BitConverter.DoubleToInt64Bits))];
    }

    [Fact]
    public void A_run_is_written_with_Stans_names_its_statistics_and_the_true_log_density()
    {
        Trace<Vec<double>> trace = NutsRun();
        string[] paths = StanCsv.Write(trace, _folder["new/fit.csv"]);
        Assert.Equal([_folder["new/fit_1.csv"], _folder["new/fit_2.csv"]], paths);
        Assert.Equal("lp__,accept_stat__,stepsize__,treedepth__,n_leapfrog__,divergent__,energy__,x.1,x.2", Header(paths[1]));

        Draws read = StanCsv.Read(paths);
        GivenDraws.AssertSame(trace, read);
        Assert.Equal(trace.Chains.Select(chain => chain.Select(x => -(x[0] * x[0] + x[1] * x[1]) / 2).ToArray()), read.Statistic("log density"));
        Assert.Equal(read.Statistic("log density"), RoundTrip(read).Statistic("log density"));
        Assert.Equal(trace.Summary().Warnings, read.Summary().Warnings);
    }

    [Fact]
    public void Arrays_are_written_with_the_first_index_fastest_and_ragged_ones_as_scalars()
    {
        string[] names = ["S[0,0]", "S[0,1]", "S[1,0]", "S[1,1]", "G[0].A", "G[0].B", "G[1].A", "G[1].B", "r[0][0]", "r[1][0]", "r[1][1]"];
        GivenDraws draws = GivenDraws.Normal(names, 1, 3);
        Assert.Equal("lp__,S.1.1,S.2.1,S.1.2,S.2.2,G_A.1,G_A.2,G_B.1,G_B.2,r_1_1,r_2_1,r_2_2", Header(StanCsv.Write(draws, _folder["fit"])[0]));
        GivenDraws.AssertSame(draws, RoundTrip(draws));
    }

    [Fact]
    public void Awkward_names_stay_text_and_come_back_in_their_order()
    {
        (string, double[][])[] columns = [.. GivenDraws.AwkwardNames.Select((name, i) => (name, new double[][] { [i, 0.5] }))];
        GivenDraws draws = new(columns, ("divergences 2", [[0, 1]]), ("lp", [[2, 3]]));
        GivenDraws.AssertSame(draws, RoundTrip(draws));
        Assert.All(Header(_folder["fit_1.csv"]).Split(','), name => Assert.Matches(@"^\p{L}\w*(\.\d+)*$", name));
        Assert.All(File.ReadLines(_folder["fit_1.csv"]).Where(line => line[0] == '#'), line => Assert.DoesNotMatch("[,;<\"]", line));
    }

    [Fact]
    public void Labels_stay_legible_in_the_header_and_come_back()
    {
        GivenDraws draws = GivenDraws.Normal(["a[May]", "a[June]", "b[5]", "b[6]", "c[0]", "c[10]", "d[x,0]", "d[x,1]"], 1, 3);
        GivenDraws.AssertSame(draws, RoundTrip(draws));
        Assert.Equal("lp__,a_May,a_June,b_5,b_6,c_0,c_10,d_x_0,d_x_1", Header(_folder["fit_1.csv"]));
    }

    [Fact]
    public void A_run_that_reached_its_maximum_depth_is_warned_of_when_it_is_read()
    {
        Draws read = RoundTrip(NutsRun(new() { MaxDepth = 1 }));
        Assert.Contains("# max_depth = 1", File.ReadLines(_folder["fit_1.csv"]));
        Assert.Contains(RoundTrip(read).Summary().Warnings, warning => warning.Contains("reached the maximum depth"));
    }

    [Fact]
    public void A_file_of_the_first_release_is_read()
    {
        Draws read = StanCsv.Read(Path.Combine(Repository.Root, "tests", "Unit", "Storage", "StanCsv", "first_1.csv"));
        Assert.Equal(["Rate", "Inner.Levels[0]", "Inner.Levels[1]"], read.ColumnNames);
        Assert.Equal([[0.5, 1.5, 2.5]], read.Column("Inner.Levels[1]"));
    }

    [CmdStanFact]
    public void Cmdstanpy_and_stansummary_read_our_files()
    {
        Trace<Vec<double>> trace = NutsRun();
        StanCsv.Write(trace, _folder["nuts.csv"]);
        StanCsv.Write(GivenDraws.Normal(GivenDraws.AwkwardNames, 2, 5), _folder["odd.csv"]);
        StanCsv.Write(Sampler.Run(Fixtures.StandardNormal, Kernel.Slice(), 0, new RunOptions { Warmup = 0, Draws = 7 }), _folder["slice.csv"]);
        string script = _folder.Write("check.py", """
            import cmdstanpy, glob, os, sys
            cmdstanpy.set_cmdstan_path(os.path.join(sys.prefix, "bin", "cmdstan"))
            nuts, odd, slice = (cmdstanpy.from_csv(sorted(glob.glob(f"{sys.argv[1]}/{name}_*.csv"))) for name in ["nuts", "odd", "slice"])
            print(*nuts.stan_variable("x")[:, 1])
            print(*nuts.step_size)
            print(nuts.summary().loc["x[2]", "Mean"])
            print(*odd.draws().shape, len(odd.summary()), *slice.draws().shape, len(slice.summary()))
            """);
        double[][] said = Programs.Numbers(Programs.Run(Programs.CmdStanPython!, script, _folder.Root));

        int columns = GivenDraws.AwkwardNames.Length + 1;
        Assert.Equal(trace.Column("x[1]").SelectMany(chain => chain), said[0]);
        Assert.Equal(trace.Statistic("step size").Select(chain => chain[0]), said[1]);
        Assert.Equal(trace.Summary()["x[1]"].Mean, said[2][0], 1e-6);
        Assert.Equal([5, 2, columns, columns, 7, 4, 2, 2], said[3]);
    }

    [Fact]
    public void Any_names_come_back()
    {
        Gen<string> piece = Gen.Elements("a", "A", "_", "__", ".", "1", "2", "[0]", "[1]", "[0,1]", ",", " ", "é", "lp");
        Gen<string> name = piece.ArrayOf().Resize(4).Select(string.Concat);
        Prop.ForAll(name.NonEmptyListOf().ToArbitrary(), names =>
        {
            GivenDraws draws = GivenDraws.Normal(names.Distinct(), 1, 2);
            GivenDraws.AssertSame(draws, RoundTrip(draws));
        }).Check(Config.QuickThrowOnFailure.WithQuietOnSuccess(true).WithReplay(1, 3));
    }

    [Fact]
    public void Writing_in_batches_gives_the_same_files()
    {
        var writer = new StanWriter(new GivenDraws([("a", [[1, 2, 3, 4, 5], [6, 7]]), ("b", [[8, 9, 10, 11, 12], [13, 14]])]));
        Assert.Equal(Files(1000), Files(12));

        byte[][] Files(int mostValues)
        {
            MemoryStream[] files = [new(), new()];
            writer.Write(files, mostValues);
            return [.. files.Select(file => file.ToArray())];
        }
    }

    [Theory]
    [InlineData("utf-8", ",", ".", "\n")]
    [InlineData("utf-16", "\t", ".", "\r\n")]
    [InlineData("utf-8", ";", ",", "\r\n\r\n")]
    public void CmdStan_output_is_read_without_its_warmup_however_it_was_saved(string encoding, string separator, string mark, string lineEnd)
    {
        string Resave(string line) => line.StartsWith('-') ? line.Replace(",", separator).Replace(".", mark) : line.Replace(",", separator);
        IEnumerable<string> lines = CmdStan.Split('\n').Select(Resave);
        File.WriteAllText(_folder["a.csv"], string.Join(lineEnd, lines), Encoding.GetEncoding(encoding));
        Draws read = StanCsv.Read(_folder["a.csv"]);

        Assert.Equal(["mu", "z[0,0]", "z[0,1]", "z[1,0]", "z[1,1]", "pair:1", "c[1].real"], read.ColumnNames);
        Assert.Equal([[1.125, 2.5e-7]], read.Column("mu"));
        Assert.Equal([[12, 12]], read.Column("z[0,1]"));
        Assert.Equal([[double.NaN, double.NaN]], read.Column("pair:1"));
        Assert.Equal([[double.NegativeInfinity, double.PositiveInfinity]], read.Column("c[1].real"));
        Assert.Equal([[-7.25, -6.5]], read.Statistic("log density"));
        Assert.StartsWith("There were 1 divergences", read.Summary().Warnings[0]);
        Assert.StartsWith("1 trajectories reached the maximum depth", read.Summary().Warnings[1]);
    }

    [Theory]
    [InlineData("# iter=3\n# warmup=1\n# save_warmup=1\nlp__,x\n0,9\n0,1\n0,2\n")]
    [InlineData("# num_samples = 2\n# num_warmup = 9\n# save_warmup = false\nlp__,x\n0,1\n0,2")]
    [InlineData("# method = variational\nlp__,log_p__,x\n0,0,9\n0,-1,1\n0,-1,2\n")]
    [InlineData("# method = generate_quantities\nx\n1\n2\n")]
    [InlineData("LP__,x\n0,1\n0,2\n")]
    public void Only_draws_are_read(string text) => Assert.Equal([[1, 2]], StanCsv.Read(_folder.Write("a.csv", text)).Column("x"));

    [Fact]
    public void A_file_cut_short_is_reported_and_its_unfinished_row_is_dropped()
    {
        Draws read = StanCsv.Read(_folder.Write("a.csv", "# num_samples = 5\nlp__,x\n0,1.5\n0,2.5e-0"));
        Assert.Equal([[1.5]], read.Column("x"));
        Assert.Contains("has 1 of the 5 draws", read.Summary().Warnings[0]);
    }

    [Theory]
    [InlineData("# a\nlp__,x\n0,1\n0,\n", "row 4, column 'x': The cell is empty")]
    [InlineData("lp__,x,y\n0,1,2\n0,1", "row 3, column 'y'")]
    [InlineData("lp__,x,x\n0,1,2\n", "both match 'x'")]
    [InlineData("lp__,x.1,x[0]\n0,1,2\n", "Two columns stand for 'x[0]'")]
    [InlineData("lp__;x\n0;1,234\n", "DecimalMark")]
    [InlineData("a,x\n0,1\n", "not Stan CSV")]
    [InlineData("# method = optimize\nlp__,x\n0,1\n", "not draws")]
    [InlineData("# save_warmup = 1\nlp__,x\n0,1\n", "num_warmup")]
    public void A_doubtful_file_is_refused(string text, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => StanCsv.Read(_folder.Write("a.csv", text))).Message);

    [Fact]
    public void Files_must_be_distinct_chains_of_one_run()
    {
        string a = _folder.Write("a.csv", "lp__,x\n0,1\n"), b = _folder.Write("b.csv", "lp__,x,y\n0,1,2\n");
        Assert.Contains("only one of them has 'y'", Assert.Throws<InvalidDataException>(() => StanCsv.Read(a, b)).Message);
        Assert.Contains("twice", Assert.Throws<ArgumentException>(() => StanCsv.Read(a, a)).Message);
        Assert.Throws<ArgumentException>(() => StanCsv.Read());
    }

    [Fact]
    public void A_failed_write_leaves_the_earlier_files_and_nothing_else()
    {
        string old = _folder.Write("fit_1.csv", "old");
        Assert.Throws<IOException>(() => WholeFiles.Write([old], files =>
        {
            files[0].Write("half"u8);
            throw new IOException("The disk is full.");
        }));

        // The last file's place is taken only after the checks, so the first two have been replaced by then.
        string[] paths = [old, _folder["new.csv"], _folder["fit_2.csv"]];
        Assert.ThrowsAny<IOException>(() => WholeFiles.Write(paths, _ => Directory.CreateDirectory(paths[^1])));
        Assert.Contains("is a folder", Assert.Throws<IOException>(() => StanCsv.Write(GivenDraws.Normal(["x"], 2, 3), _folder["fit.csv"])).Message);
        Assert.Equal("old", File.ReadAllText(old));
        Assert.Equal(["fit_1.csv", "fit_2.csv"], _folder.Entries);

        StanCsv.Write(GivenDraws.Normal(["x"], 1, 3), _folder["fit.csv"]);
        Assert.Equal("lp__,x", Header(old));
        Assert.Equal(["fit_1.csv", "fit_2.csv"], _folder.Entries);
    }

    [Fact]
    public void A_refusal_by_the_system_is_an_IOException_that_names_the_file()
    {
        var error = Assert.Throws<IOException>(() => WholeFiles.Write([_folder["fit.csv"]], _ => throw new UnauthorizedAccessException()));
        Assert.Contains("fit.csv cannot be written", error.Message);
    }

    [Fact]
    public void A_row_that_starts_with_a_spreadsheets_error_is_no_comment()
    {
        string path = _folder.Write("fit.csv", "lp__,x\n# 1, 2\n#NOTE!\n-1,2\n#NAME?,3\n");
        Assert.Contains("row 5, column 'lp__'", Assert.Throws<InvalidDataException>(() => StanCsv.Read(path)).Message);
    }

    [RFact]
    public void Rstan_and_posterior_read_our_files_and_we_read_theirs()
    {
        Trace<Vec<double>> trace = NutsRun();
        StanCsv.Write(trace, _folder["nuts.csv"]);
        string[] names = ["S[0,0]", "S[0,1]", "S[0,2]", "S[1,0]", "S[1,1]", "S[1,2]", .. GivenDraws.AwkwardNames.Where(name => Ascii.IsValid(name))];
        StanCsv.Write(new GivenDraws([.. names.Select((name, i) => (name, new double[][] { [i, double.NaN, double.NegativeInfinity] }))]), _folder["odd.csv"]);
        string script = _folder.Write("check.R", """
            setwd(commandArgs(TRUE))
            invisible(loadNamespace("rstan"))
            options(warn = 2)
            say <- function(x) cat(sprintf("%.17g", x), "\n")
            fit <- rstan::read_stan_csv(c("nuts_1.csv", "nuts_2.csv"))
            draws <- posterior::as_draws_array(rstan::extract(fit, permuted = FALSE))
            x <- posterior::extract_variable_matrix(draws, "x[2]")
            say(x)
            say(c(posterior::rhat(x), posterior::ess_bulk(x)))
            say(rstan::get_sampler_params(fit, inc_warmup = FALSE)[[2]][, "energy__"])
            options(warn = 0)  # rstan warns of any NaN
            odd <- rstan::read_stan_csv("odd_1.csv")
            say(apply(rstan::extract(odd, "S")$S, c(2, 3), max, na.rm = TRUE)[1, ])
            say(rstan::extract(odd, "S[2,1]", permuted = FALSE))
            say(length(odd@sim$fnames_oi))
            theirs <- system.file("misc", paste0("rstan_doc_ex_", 1:4, ".csv"), package = "rstan")
            invisible(file.copy(theirs, "."))
            say(rstan::extract(rstan::read_stan_csv(theirs), "z[3,1]", permuted = FALSE))
            """);
        double[][] said = Programs.Numbers(Programs.Run(Programs.Rscript!, script, _folder.Root));

        // R's own parser can be one unit in the last place out.
        static bool Near(double a, double b) => Math.Abs(a - b) <= 4e-16 * Math.Abs(a);
        Assert.Equal(trace.Column("x[1]").SelectMany(chain => chain), said[0], Near);
        Assert.Equal(trace.Summary()["x[1]"].RHat, said[1][0], 1e-9);
        Assert.Equal(trace.Summary()["x[1]"].EssBulk, said[1][1], 1e-6);
        Assert.Equal(trace.Statistic("energy")[1], said[2], Near);
        Assert.Equal([[0, 1, 2], [3, double.NaN, double.NegativeInfinity], [names.Length + 1]], said[3..6]);
        Draws theirs = StanCsv.Read(Directory.GetFiles(_folder.Root, "rstan_doc_*").Order(StringComparer.Ordinal));
        Assert.Equal(said[6], theirs.Column("z[2,0]").SelectMany(chain => chain), Near);
    }

    private static Trace<Vec<double>> NutsRun(NutsOptions? options = null) => Sampler.Run(
        Target.Of((x, gradient) =>
        {
            (gradient[0], gradient[1]) = (-x[0], -x[1]);
            return -(x[0] * x[0] + x[1] * x[1]) / 2;
        }),
        Kernel.Nuts(options ?? new()),
        Vec.Init(2, _ => 0.5),
        new RunOptions { Chains = 2, Warmup = 200, Draws = 300, Thin = 2, Seed = 1 });

    private static string Header(string path) => File.ReadLines(path).First(line => line[0] != '#');

    private Draws RoundTrip(Draws draws) => StanCsv.Read(StanCsv.Write(draws, _folder["fit.csv"]));
}
