pub fn explore(_: &crate::cli::Explore) -> anyhow::Result<()> {
    anyhow::bail!("the explorer is not built yet")
}
