import type { ReactElement } from 'react';
import { Gallery } from '../gallery/Gallery.tsx';
import { closeDialog } from '../stores/workspace-store.ts';
import { Dialog } from '../ui/index.ts';

const ABOUT_EXAMPLES =
  'Generalized stochastic Petri nets (GSPNs), stochastic reward nets and their extensions. Each opens as your own copy.';

export function GalleryDialog(): ReactElement {
  return (
    <Dialog title="Examples" description={ABOUT_EXAMPLES} size="large" onClose={closeDialog}>
      <Gallery />
    </Dialog>
  );
}
