namespace AdModel.Cli.Launching;

internal enum FlagTreatment
{
    Honoured,

    /// <summary>It tunes memory or the display, or asks for what is done anyway.</summary>
    Harmless,

    /// <summary>It picks a method that we do not have. The answer sought is the same, so the run goes on.</summary>
    Warned,

    /// <summary>It asks for another result than a fit.</summary>
    Refused,
}

/// <summary>Flags that share a treatment, and the reason for it.</summary>
internal sealed record FlagGroup(FlagTreatment Treatment, string Flags, string Note);

/// <summary>Every flag that ADMB 13.2 looks for, and what a launcher does with it.</summary>
internal static class AdmbFlags
{
    public static IReadOnlyList<FlagGroup> Groups { get; } =
    [
        new(FlagTreatment.Honoured, "-ind FILE", "the data file"),
        new(FlagTreatment.Honoured, "-ainp FILE", "start values, as in a .pin or .par"),
        new(FlagTreatment.Honoured, "-binp FILE", "start values, as in a .bar"),
        new(FlagTreatment.Honoured, "-phase N", "the first phase"),
        new(FlagTreatment.Honoured, "-maxph N", "the last phase"),
        new(FlagTreatment.Honoured, "-maxfn N,N,..", "the most evaluations in each phase"),
        new(FlagTreatment.Honoured, "-crit X,X,..", "the gradient at which each phase may stop"),
        new(FlagTreatment.Honoured, "-nohess -est", "no standard errors"),
        new(FlagTreatment.Honoured, "-noest", "no fit"),
        new(FlagTreatment.Honoured, "-lprof", "profile each likeprof_number, and write its .plt"),
        new(FlagTreatment.Honoured, "-mcmc -mcmc2 [N] -rwm", "N steps of random-walk Metropolis"),
        new(FlagTreatment.Honoured, "-mcsave K", "save every Kth step to the .psv"),
        new(FlagTreatment.Honoured, "-mcscale N -mcnoscale", "tune the step during the first N, or not at all"),
        new(FlagTreatment.Honoured, "-nuts", "with -mcmc N, take N draws by NUTS, warm-up included"),
        new(FlagTreatment.Honoured, "-warmup -nwarmup N", "the warm-up of NUTS"),
        new(FlagTreatment.Honoured, "-adapt_delta X", "its target rate of acceptance"),
        new(FlagTreatment.Honoured, "-max_treedepth N", "its most doublings"),
        new(FlagTreatment.Honoured, "-mcseed N -chain N", "the random numbers of the chain"),
        new(FlagTreatment.Honoured, "-mcpin FILE", "the active parameters at which it starts"),
        new(FlagTreatment.Honoured, "-duration MINUTES", "end it early"),
        new(FlagTreatment.Honoured, "-mceval", "run the model at each draw of the .psv"),
        new(FlagTreatment.Honoured, "-display N", "0 leaves out progress and the summary"),
        new(FlagTreatment.Honoured, "--lenient", "read bad data silently, as ADMB does"),
        new(FlagTreatment.Honoured, "-version --version -info", "show the version"),
        new(FlagTreatment.Honoured, "-help --help -?", "show the flags"),
        new(FlagTreatment.Harmless, "-ams -gbs -cbs -mno -mdl -mip -ndi -ndb -ndv -fsize -hsize -noatlas",
            "memory is managed for you"),
        new(FlagTreatment.Harmless, "-l1 -l2 -l3 -nl1 -nl2 -nl3", "memory for random effects is managed for you"),
        new(FlagTreatment.Harmless, "-nox -iprint -iiprint -time -refresh", "progress is shown on long fits only"),
        new(FlagTreatment.Harmless,
        "-hess_step -hess_step_tol -rs -shess -ddnr -adapt_mass -adapt_mass_dense -nosdmcmc",
        "the fit does this unasked"),
        new(FlagTreatment.Warned, "-lmn -lmn2 -simplex -neldmead", "the optimiser is chosen for you"),
        new(FlagTreatment.Warned, "-ilmn -imaxfn -icrit -nr -nrcrit -noinit -bw -noreders -nochol -uhess -newht",
            "the search for random effects is tuned for you"),
        new(FlagTreatment.Warned, "-mcdiag -mcmult -hyeps -epsmult -adapt_init_buffer -adapt_term_buffer -adapt_window "
            + "-nutsdiagnostic -verbose_adapt_mass -verbose_find_epsilon", "the sampler is tuned for you"),
        new(FlagTreatment.Warned, "-hbf", "admodel.hes and admodel.cov stay on the sine scale, and say so"),
        new(FlagTreatment.Warned, "-dd -chkder -nrdbg -dbg -debug -gdb -fntrap -dfn -td32 -ttr -phe -ht -hpts -lapqd",
            "ADMB's debugging aids do not apply"),
        new(FlagTreatment.Warned, "-eigvec -ieigvec", "eigenvectors are not written"),
        new(FlagTreatment.Refused, "-mcr -mcrb -mcprobe -mcgrope -mcu -mcec -mcscov -hmc -hybrid -hynstep",
            "the samplers are -mcmc and -nuts, and a chain cannot be restarted"),
        new(FlagTreatment.Refused, "-prsave", "'admodel profile' saves the points of a profile"),
        new(FlagTreatment.Refused, "-is -isb -isf -iso -isdiag -pis -anti -sob -gh",
            "importance sampling and quadrature are not supported"),
        new(FlagTreatment.Refused, "-mm -scon -cross", "minimax and constrained fits are not supported"),
        new(FlagTreatment.Refused, "-sdonly", "use -ainp MODEL.par -phase 99 to redo the errors of the last fit"),
        new(FlagTreatment.Refused, "-wd", "change to the folder before the run"),
        new(FlagTreatment.Refused, "-master -slave -slaveargs -slavedir -pvmtime -exec -gui -sp -spexit -spmin",
            "PVM and S-Plus modes are not supported"),
    ];

    /// <summary>The flag's group; null if ADMB does not know it, so that it can only be the template's own.</summary>
    public static FlagGroup? Find(string flag) => Groups.FirstOrDefault(group => group.Flags.Split(' ').Contains(flag));
}
