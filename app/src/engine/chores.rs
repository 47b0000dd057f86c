//! Exports, backs up, restores and deletes, one at a time and beside the link.

use tokio::sync::mpsc::UnboundedReceiver;

use super::days::Days;
use super::messages::Chore;
use crate::analysis::motions_file;
use crate::export::Export;

pub(super) async fn run(days: &Days, mut chores: UnboundedReceiver<Chore>) {
    while let Some(chore) = chores.recv().await {
        days.publisher.update(|view| view.busy = true);
        let outcome = carry_out(days, chore).await;
        days.refresh();
        days.publisher.update(|view| view.busy = false);
        days.publisher.tell(outcome);
    }
}

async fn carry_out(days: &Days, chore: Chore) -> anyhow::Result<String> {
    let history = days.open_history()?;
    match chore {
        Chore::Export(format, path) => {
            Export { format, from: None, to: None, now: days.clock.now() }.save(history, &path).await?;
            Ok(format!("Saved {}", path.display()))
        }
        Chore::BackUp(path) => {
            history.back_up(&path).map(|()| format!("Saved a backup in {}", path.display()))
        }
        Chore::Restore(path) => {
            history.restore(&path)?;
            days.replaced.set(true);
            Ok(format!("Restored {}", path.display()))
        }
        Chore::ExportMotions(path) => {
            history.check_is_not(&path)?;
            motions_file::save(&history.motions()?, &path).map(|()| format!("Saved {}", path.display()))
        }
        Chore::ImportMotions(path) => {
            let imported = motions_file::load(&path)?;
            history.edit_motions(|library| library.merge(imported))?;
            Ok(format!("Added the exercises in {}", path.display()))
        }
        Chore::DeleteEverything => {
            history.delete_everything().map(|()| "Your history, diary and goals have been deleted".into())
        }
    }
}
