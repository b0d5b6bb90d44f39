export const HOME_HELP = "ZNC's folder (default: ~znc if there is such a user, else ~/.znc)";
export const ARCHIVES_HELP = "the archives' folder (default: logs in ZNC's)";

export interface FolderOptions {
  zncHome?: string;
  logDir?: string;
}
