//! `eventbook serve` shows the site on a local address until the user stops it.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;

use super::{ProjectArgs, Verdict, report};
use crate::finding::{Error, Result};
use crate::serve::{Outcome, Server, bind};

/// Show the site on a local address, writing nothing
#[derive(clap::Args)]
#[command(after_help = "Example:\n  eventbook serve --watch --open")]
pub(super) struct Serve {
    /// Rebuild and reload open tabs whenever a file is saved
    #[arg(long)]
    watch: bool,
    /// The port; 0 takes any free one [default: the first free one from 4000]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// The address to listen on
    #[arg(long, value_name = "ADDR", default_value = "127.0.0.1")]
    host: String,
    /// Open the site in a browser
    #[arg(long)]
    open: bool,
    #[command(flatten)]
    project: ProjectArgs,
}

impl Serve {
    pub(super) fn run(self) -> Result<Verdict> {
        let listener = bind(&self.host, self.port)?;
        let url = self.url_of(&listener)?;

        // Everything is in memory, so there is nothing to finish. If the handler cannot be set,
        // Ctrl-C still stops the server, only with another exit status.
        let _ = ctrlc::set_handler(|| std::process::exit(0));

        let mut server = Server::new(self.project.options(), self.watch)?;
        let first_build = server.first_build()?;
        report::warnings(&server.take_warnings());
        print_build(first_build, "Built");

        server.listen(listener, print_accept_failure)?;
        let watching = if self.watch { ", watching for changes" } else { "" };
        report::say(format_args!("Serving at {url} (Ctrl-C stops it{watching})"));
        if self.open
            && let Err(error) = open::that_detached(&url)
        {
            report::say(format_args!("Could not open a browser: {error}"));
        }

        loop {
            server.wait(report::warnings);
            print_build(server.refresh()?, "Rebuilt");
        }
    }

    /// Returns the URL at which a browser on this machine reaches `listener`.
    fn url_of(&self, listener: &TcpListener) -> Result<String> {
        let mut address = listener.local_addr().map_err(Error::io(Path::new(&self.host)))?;
        if address.ip().is_unspecified() {
            address.set_ip(Ipv4Addr::LOCALHOST.into());
        }
        Ok(format!("http://{address}/"))
    }
}

fn print_accept_failure(error: &io::Error) {
    report::say(format_args!("Cannot accept a connection: {error}. Trying again until it works."));
}

/// Prints how long a build took, or why it failed. `outcome` is None if the input had not changed.
fn print_build(outcome: Option<Outcome>, verb: &str) {
    match outcome {
        Some(Ok(time)) => report::say(format_args!("{verb} in {} ms", time.as_millis())),
        Some(Err(error)) => report::error(&error),
        None => {}
    }
}
