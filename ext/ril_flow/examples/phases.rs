//! Prints the time of each phase of checking the given files, beside Prism's bare parse. `rake bench` runs it.

use ril_flow::{Cfg, Check, File};
use ril_ir::RubyVersion;
use ril_lower::Target;
use std::hint::black_box;
use std::time::{Duration, Instant};

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    // As large as a worker's stack, so that no file needs one of its own.
    std::thread::Builder::new().stack_size(192 << 20).spawn(measure).expect("a thread").join().expect("no panic");
}

fn measure() {
    let sources: Vec<Vec<u8>> = std::env::args_os().skip(1).map(|it| std::fs::read(it).expect("a file")).collect();
    let target = Target { ruby: RubyVersion(3, 1), chosen: false };
    let lower = |source: &Vec<u8>| ril_lower::lower(b"", source.clone(), target).ok().map(File::new);
    let files = || sources.iter().filter_map(lower).collect::<Vec<_>>();
    let graphs = |file: &File| file.program.scope_ids().for_each(|it| drop(black_box(Cfg::new(file, it))));
    let floor = best(|| timed(|| sources.iter().for_each(|it| drop(black_box(ruby_prism::parse(it))))));
    let on_files = |work: &dyn Fn(&File)| best(|| [files()].map(|all| timed(|| all.iter().for_each(work)))[0]);
    let phases = [
        ("Prism's bare parse", floor),
        ("Parsing and lowering", best(|| timed(|| sources.iter().for_each(|it| drop(lower(it)))))),
        ("Control-flow graphs", on_files(&graphs)),
        ("The five cops, with their graphs", on_files(&|it| it.prepare(&Check::ALL))),
    ];
    for (title, time) in phases {
        println!(
            "  {title:<46} {:7.2} ms, {:.1} times the parse",
            time.as_secs_f64() * 1e3,
            time.div_duration_f64(floor)
        );
    }
}

fn timed(work: impl FnOnce()) -> Duration {
    let start = Instant::now();
    work();
    start.elapsed()
}

fn best(run: impl Fn() -> Duration) -> Duration {
    (0..3).map(|_| run()).min().unwrap_or_default()
}
